models:
  - name: int_count_intervals
    description: >-
      From each count to the next: interpolated if they are at most a year apart, else along
      cohorts. One row per area, sex and count, with the next count and how to get there.
    data_tests:
      - grain:
          name: grain_int_count_intervals
          arguments:
            columns: [area, sex, start_year, start_fraction]
