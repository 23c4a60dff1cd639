models:
  - name: reproduction
    description: >-
      What the year's fertility and mortality would lead to if they lasted, without migration. One
      row per area and year with fertility rates.
    config:
      meta:
        source: >-
          Trayanov, on branching processes
    data_tests:
      - sound_rows:
          name: sound_rows_reproduction
          arguments:
            grain: [area, year]
            rules:
              - net_reproduction_rate <= gross_reproduction_rate + 1e-9
              - malthusian_parameter * (net_reproduction_rate - 1) >= -1e-12
              - extinction_probability between 0 and 1
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - name: gross_reproduction_rate
        data_type: double
        description: "Daughters per woman who lives through the childbearing ages."
      - {name: net_reproduction_rate, data_type: double, description: "Daughters per newborn girl."}
      - name: malthusian_parameter
        data_type: double
        description: "Growth per year of the stable population; 0.01 is 1%."
      - name: criticality
        data_type: varchar
        description: >-
          subcritical, critical or supercritical, as the net reproduction rate is below, at or above
          1.
      - name: generation_length
        data_type: double
        description: "Years in which the stable population grows by the net reproduction rate."
      - name: momentum
        data_type: double
        description: >-
          The ratio of the final population to that of 1 January, were fertility at replacement from
          then on.
      - name: extinction_probability
        data_type: double
        description: "Probability, from 0 to 1, that a newborn girl's line of daughters dies out."
