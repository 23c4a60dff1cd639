lexis:
  target: warehouse
  outputs:
    warehouse:
      type: duckdb
      path: "{{ env_var('LEXIS_DB', 'lexis.duckdb') }}"
      # One model at a time: DuckDB and the kernels use every core within a model.
      threads: 1
      plugins:
        - module: warehouse.bridge.sql_functions
      config_options:
        autoinstall_known_extensions: false
        memory_limit: "{{ env_var('LEXIS_MEMORY_LIMIT', '2GB') }}"
        threads: "{{ env_var('LEXIS_THREADS', '4') }}"
