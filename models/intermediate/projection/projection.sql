-- Empty until the projection fills it; the ageing models read its columns.
select ''::varchar area, ''::varchar scenario, 0 as year, ''::varchar sex, 0 age, 0::double population where false
