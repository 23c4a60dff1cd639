-- Empty until the projection fills it; the ageing models read its columns.
select ''::varchar area, ''::varchar scenario, 0 as year, 0 age, 0::double births where false
