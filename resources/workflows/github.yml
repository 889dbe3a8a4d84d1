# Comments on each pull request with what it does to the ontology, and fails if that needs a second look.
name: Ontology review

# Unlike pull_request_target, this gives a fork no secret and no right to write.
on: pull_request

permissions:
  contents: read
  pull-requests: write

# So that an older run cannot overwrite the comment of a newer one.
concurrency:
  group: ontotrail-${{ github.event.pull_request.number }}
  cancel-in-progress: true

jobs:
  review:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    # Values reach the scripts only as variables, so nothing in a branch's name can run.
    env:
      # What pip installs Ontotrail from. The repository's variable goes before the default.
      ONTOTRAIL_SOURCE: ${{ vars.ONTOTRAIL_SOURCE }}
      DEFAULT_SOURCE: ""
      # breaking, compatible, editorial or never
      FAIL_ON: breaking
      # error, warn, info or never
      FAIL_ON_FAULT: error
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Install Ontotrail
        run: |
          from="${ONTOTRAIL_SOURCE:-$DEFAULT_SOURCE}"
          pip install -- "${from:?Set the variable ONTOTRAIL_SOURCE to what pip installs Ontotrail from}"
      - name: Review the branch
        run: |
          ontotrail-cli pr-comment . --base="origin/$GITHUB_BASE_REF" \
            --fail-on="$FAIL_ON" --fail-on-fault="$FAIL_ON_FAULT" -o "$RUNNER_TEMP/comment.md"
      - name: Post the comment
        if: ${{ !cancelled() }}
        env:
          ONTOTRAIL_TOKEN: ${{ github.token }}
          PULL_REQUEST: ${{ github.event.pull_request.number }}
        # A fork may not comment, so the run's summary page has the text too.
        run: |
          if [ -s "$RUNNER_TEMP/comment.md" ]; then
            cat "$RUNNER_TEMP/comment.md" >> "$GITHUB_STEP_SUMMARY"
            ontotrail-cli pr-post "$RUNNER_TEMP/comment.md"
          fi
