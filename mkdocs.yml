site_name: acosim
site_dir: build/site
use_directory_urls: false # so that the pages also open without a server
strict: true
exclude_docs: "*.py"
hooks: [docs/mkdocs_hooks.py]

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false # which it would load from the network
  palette: { primary: blue grey }
  features: [content.code.copy, navigation.sections, navigation.footer]

markdown_extensions:
  - toc: { permalink: true, toc_depth: 3 }
  - pymdownx.highlight
  - pymdownx.superfences

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            heading_level: 2
            show_root_heading: true
            show_source: false
            show_bases: false
            inherited_members: true
            separate_signature: true
            show_signature_annotations: true
            members_order: source
            filters: ["!^_"]
            docstring_section_style: list
            docstring_options: { warn_missing_types: false }

not_in_nav: /files/

nav:
  - Home: index.md
  - Start: [concepts.md, tutorial.md, tutorial-python.md, own-rule.md, own-ants.md, own-problem.md, choosing.md]
  - Examples: [examples.md, how-to.md]
  - Reference:
      - command-line.md
      - lua.md
      - python.md
      - api.md
      - algorithms.md
      - engines.md
      - maps.md
      - large-tours.md
      - routes.md
      - assignment.md
      - rules.md
      - dynamic.md
      - formats.md
      - sweeps.md
      - comparing.md
      - pictures.md
  - Results: [thesis.md, theorems.md, papers.md, performance.md, citing.md]
  - Development: [architecture.md, upgrading.md]
