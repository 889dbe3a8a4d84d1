# Comments on each merge request with what it does to the ontology, and fails if that needs a second look.
# List this file under `include:` in .gitlab-ci.yml.
# To comment, it needs the masked variable ONTOTRAIL_TOKEN: a project access token with the scope api.
ontology-review:
  image: python:3.12
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  interruptible: true
  timeout: 30 minutes
  # So that two runs cannot both add a comment.
  resource_group: ontotrail-$CI_MERGE_REQUEST_IID
  variables:
    GIT_DEPTH: "0"
    # What pip installs Ontotrail from. The project's variable ONTOTRAIL_SOURCE goes before this.
    DEFAULT_SOURCE: ""
    # breaking, compatible, editorial or never
    FAIL_ON: breaking
    # error, warn, info or never
    FAIL_ON_FAULT: error
  script:
    - |
      from="${ONTOTRAIL_SOURCE:-$DEFAULT_SOURCE}"
      pip install -- "${from:?Set the variable ONTOTRAIL_SOURCE to what pip installs Ontotrail from}"
    # A fork's clone lacks the target branch, but has the commit at which it left that.
    - |
      base="${CI_MERGE_REQUEST_TARGET_BRANCH_SHA:-$CI_MERGE_REQUEST_DIFF_BASE_SHA}"
      fetch=""
      if [ "$CI_PROJECT_ID" = "$CI_MERGE_REQUEST_PROJECT_ID" ]; then
        base="origin/$CI_MERGE_REQUEST_TARGET_BRANCH_NAME"
        fetch="--fetch"
      fi
      rm -f ontology-review.md
      status=0
      ontotrail-cli pr-comment . --base="$base" $fetch \
        --fail-on="$FAIL_ON" --fail-on-fault="$FAIL_ON_FAULT" -o ontology-review.md || status=$?
      if [ -s ontology-review.md ]; then
        ontotrail-cli pr-post ontology-review.md
      fi
      exit "$status"
  # A fork has no token, so the text is kept with the job too.
  artifacts:
    when: always
    expose_as: Ontology review
    paths:
      - ontology-review.md
