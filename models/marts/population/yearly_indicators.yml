models:
  - name: yearly_indicators
    description: >-
      The headline figures. One row per area and year.
    config:
      meta:
        source: >-
          Sugareva, on period total rates
        # For `lexis explain`: which inputs the columns that match a pattern come from.
        columns_from:
          ^life_expectancy|under_five: [life_tables]
          ^tempo|first_birth: [fertility_by_order]
          ^singulate: [int_population]
          ^(growth|natural_change|net_migration|crude_divorce)_rate$|per_100: [int_yearly_totals]
          ^(total_fertility_rate|mean_age_at_birth)$: [fertility_rates]
          ^(general_fertility|infant_mortality)_rate$: [int_yearly_totals, int_triangles]
          first_marriage|ever_marrying: [int_marriage_rates]
          (total|partial)_divorce_rate|divorces_covered: [divorce_rates]
          ^(births|sex_ratio_at_birth)$: [int_births]
          ^(population|deaths|.*migration|territorial_change|marriages|divorces|crude_.*)$: [int_yearly_totals]
    data_tests:
      - sound_rows:
          name: sound_rows_yearly_indicators
          arguments:
            grain: [area, year]
            rules:
              - total_fertility_rate >= 0
              - share_ever_marrying_female between 0 and 1
              - share_ever_marrying_male between 0 and 1
              - divorces_covered between 0 and 1 + 1e-9
              - abs(natural_change_rate + net_migration_rate - growth_rate) * least(population, 1) < 1e-4
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: population, data_type: double, description: "Persons on 1 January."}
      - {name: births, data_type: double, description: "Live births in the year, in persons."}
      - {name: deaths, data_type: double, description: "Deaths in the year, in persons."}
      - name: net_migration
        data_type: double
        description: "Growth that births, deaths and borders do not explain, in persons."
      - name: territorial_change
        data_type: double
        description: "Persons gained by a change of borders at the year's end."
      - {name: immigration, data_type: double, description: "Recorded immigrants, in persons."}
      - {name: emigration, data_type: double, description: "Recorded emigrants, in persons."}
      - {name: marriages, data_type: double, description: "Number of marriages, of any order."}
      - {name: divorces, data_type: double, description: "Number of divorces."}
      - {name: crude_birth_rate, data_type: double, description: "{{ doc('crude_birth_rate') }}"}
      - {name: crude_death_rate, data_type: double, description: "{{ doc('crude_death_rate') }}"}
      - name: general_fertility_rate
        data_type: double
        description: "{{ doc('general_fertility_rate') }}"
      - name: total_fertility_rate
        data_type: double
        description: "{{ doc('total_fertility_rate') }}"
      - {name: mean_age_at_birth, data_type: double, description: "{{ doc('mean_age_at_birth') }}"}
      - name: infant_mortality_rate
        data_type: double
        description: "{{ doc('infant_mortality_rate') }}"
      - name: life_expectancy_female
        data_type: double
        description: "{{ doc('life_expectancy_female') }}"
      - name: life_expectancy_male
        data_type: double
        description: "{{ doc('life_expectancy_male') }}"
      - name: life_expectancy_total
        data_type: double
        description: "{{ doc('life_expectancy_total') }}"
      - name: life_expectancy_lower
        data_type: double
        description: "Lower end of the 95% confidence interval of life_expectancy_total, in years."
      - name: life_expectancy_upper
        data_type: double
        description: "Upper end of the 95% confidence interval of life_expectancy_total, in years."
      - name: total_first_marriage_rate_female
        data_type: double
        description: >-
          First marriages per woman by age 50, at the year's rates on all women. It may pass 1.
      - name: total_first_marriage_rate_male
        data_type: double
        description: >-
          First marriages per man by age 50, at the year's rates on all men. It may pass 1.
      - name: share_ever_marrying_female
        data_type: double
        description: >-
          Share of women, from 0 to 1, who would marry by 50 at the year's rates on the
          never-married.
      - name: share_ever_marrying_male
        data_type: double
        description: >-
          Share of men, from 0 to 1, who would marry by 50 at the year's rates on the
          never-married.
      - name: total_divorce_rate
        data_type: double
        description: >-
          Divorces per marriage, up to 50 years' duration, at the year's rates; NULL if a year of
          marriages is lacking.
      - name: partial_divorce_rate
        data_type: double
        description: "Divorces per marriage, summed over the durations whose marriages are known."
      - name: divorces_covered
        data_type: double
        description: >-
          Share, from 0 to 1, of the divorces up to 50 years' duration that partial_divorce_rate
          covers.
      - name: growth_rate
        data_type: double
        description: >-
          Growth in the year per 1,000 of the mean population, without changes of borders.
      - name: natural_change_rate
        data_type: double
        description: >-
          Births less deaths per 1,000 of the mean population.
      - name: net_migration_rate
        data_type: double
        description: >-
          Net migration per 1,000 of the mean population.
      - name: crude_marriage_rate
        data_type: double
        description: >-
          Marriages per 1,000 of the mean population.
      - name: crude_divorce_rate
        data_type: double
        description: >-
          Divorces per 1,000 of the mean population.
      - name: divorces_per_100_marriages
        data_type: double
        description: >-
          The year's divorces per 100 of its marriages.
      - {name: sex_ratio_at_birth, data_type: double, description: "Boys born per 100 girls."}
      - name: under_five_mortality
        data_type: double
        description: >-
          Deaths before age 5 per 1,000 born, in the life table of both sexes.
      - name: life_expectancy_65_female
        data_type: double
        description: >-
          Women's life expectancy at 65, in years.
      - name: life_expectancy_65_male
        data_type: double
        description: >-
          Men's life expectancy at 65, in years.
      - name: life_expectancy_65_total
        data_type: double
        description: >-
          Life expectancy at 65 of both sexes, in years.
      - name: mean_age_at_first_marriage_female
        data_type: double
        description: >-
          Brides' mean age at first marriage, in years, at the year's rates over all ages.
      - name: mean_age_at_first_marriage_male
        data_type: double
        description: >-
          Grooms' mean age at first marriage, in years, at the year's rates over all ages.
      - name: singulate_mean_age_female
        data_type: double
        description: >-
          Years lived single by women who marry before 50, from the never-married on 1 January.
      - name: singulate_mean_age_male
        data_type: double
        description: >-
          Years lived single by men who marry before 50, from the never-married on 1 January.
      - name: tempo_adjusted_fertility
        data_type: double
        description: >-
          Children per woman had births not been moved to other ages: the sum over
          fertility_by_order.
      - name: mean_age_at_first_birth
        data_type: double
        description: >-
          Mothers' mean age at a first birth, in years, at the year's rates.

unit_tests:
  - name: total_fertility_is_the_sum_of_the_published_rates
    model: yearly_indicators
    given:
      - input: ref('int_yearly_totals')
        rows:
          - {area: A, year: 2000, births: 120, deaths: 90, mean_population: 10000}
      - input: ref('fertility_rates')
        rows:
          - {area: A, year: 2000, age: 24, summed_rate: 0.3}
          - {area: A, year: 2000, age: 34, summed_rate: 0.2}
      - {input: ref('int_triangles'), rows: []}
      - {input: ref('life_tables'), rows: []}
      - {input: ref('int_births'), rows: []}
      - {input: ref('fertility_by_order'), rows: []}
      - {input: ref('int_population'), rows: []}
      - {input: ref('int_marriage_rates'), rows: []}
      - {input: ref('divorce_rates'), rows: []}
    expect:
      rows:
        - {total_fertility_rate: 0.5, mean_age_at_birth: 28.5, crude_birth_rate: 12, crude_death_rate: 9}
