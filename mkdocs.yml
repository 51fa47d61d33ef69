site_name: divsol
site_description: A few good solutions that really differ, and what sets each apart
site_dir: build/site
use_directory_urls: false  # so that the pages also open from a folder
strict: true
exclude_docs: /tools/
hooks: [docs/tools/site_hooks.py]
extra_css: [site.css]
watch: [README.md, CONTRIBUTING.md, python]

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false  # web fonts come from another host
  icon:
    logo: material/call-split
  features: [content.code.copy, navigation.footer, navigation.sections]
  palette:
    primary: blue grey
    accent: deep orange

markdown_extensions:
  - tables
  - toc: {permalink: true, toc_depth: 3}
  - pymdownx.highlight
  - pymdownx.superfences

plugins:
  - search
  - mkdocstrings:
      enable_inventory: false
      handlers:
        python:
          paths: [python]
          options:
            extensions: [docs/tools/docstrings.py]
            docstring_options: {warn_missing_types: false, warn_unknown_params: false}
            docstring_section_style: list
            filters: ["!^_"]
            inherited_members: true
            line_length: 80
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_labels: false
            show_root_full_path: false
            show_root_heading: true
            show_source: false

nav:
  - Home: index.md
  - Concepts: concepts.md
  - Tutorials:
      - Routes in a town: tutorials/routes.md
      - A delivery tour: tutorials/tour.md
      - A PuLP model: tutorials/model.md
      - Your own heuristic: tutorials/heuristic.md
  - Using divsol:
      - guide.md
      - report.md
      - routes.md
      - models.md
      - recipes.md
  - Reference:
      - API:
          - Overview: api.md
          - api/problems.md
          - api/solving.md
          - api/results.md
          - api/plots.md
      - cli.md
      - formats.md
      - limits.md
  - Background:
      - method.md
      - benchmarks.md
      - paper.md
      - architecture.md
      - contributing.md
