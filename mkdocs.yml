# The manual as a site. `python -m mkdocs build` writes it to where the window opens it, and fails on a broken link.
site_name: Ontotrail
site_dir: resources/manual
strict: true
# A browser does not find a folder's index.html under file://.
use_directory_urls: false
theme:
  name: readthedocs
  custom_dir: packaging/manual/theme
  # It would be fetched from the web.
  highlightjs: false
  navigation_depth: 2
extra_css: [manual.css]
hooks: [packaging/manual/hooks.py]
markdown_extensions:
  - toc:
      # The same anchors as on GitHub.
      slugify: !!python/name:markdown.extensions.toc.slugify_unicode
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

extra:
  # Where each topic of `gui/manual.py` leads.
  topics:
    start: index.md
    versions: browsing.md#versions-and-the-timeline
    timeline: browsing.md#versions-and-the-timeline
    modules: modules.md#in-the-window
    overview: overview.md
    changes: browsing.md#changes
    hierarchy: browsing.md#hierarchy
    snapshot: browsing.md#snapshot-and-entity
    entity: browsing.md#snapshot-and-entity
    query: time.md#sparql
    problems: reasoning.md#checking
    services: services.md
    merge: merging.md#the-merge-view

nav:
  - index.md
  - Start: [install.md, tutorial.md]
  - Daily work:
      - versions.md
      - modules.md
      - browsing.md
      - overview.md
      - review.md
      - grades.md
      - checks.md
      - editing.md
      - merging.md
      - merging-folders.md
      - checkout.md
      - git.md
      - pull-requests.md
      - upgrading.md
      - imports.md
      - reasoning.md
      - safety.md
  - Specialist features: [instances.md, services.md, time.md, time-documents.md, serving.md, papers.md]
  - Reference:
      - command-line.md
      - commands.md
      - api.md
      - syntaxes.md
      - statements.md
      - limits.md
      - file-format.md
      - speed.md
      - glossary.md
      - architecture.md
