-- Empty until the projection fills it; the ageing models read its columns.
select ''::varchar area, ''::varchar scenario, 0 as year, ''::varchar sex, 0 cohort, 0::double births, 0::double deaths, 0::double net_migration where false
