# English. Letter case, accents and underscores do not matter. docs/inputs.md explains the keys.
total: [total, totals, all, all ages, any age, both, both sexes, both genders, all sexes, persons,
  all persons, people, males and females, men and women, sum, grand total, overall, all months]
whole_country: [whole country, country total, total country, national total, nationwide,
  the whole country, entire country]
unknown: [unknown, not stated, not known, unspecified, not specified, not reported, unstated,
  undetermined, no response]
female: [female, females, woman, women, f, w, girl, girls, bride, brides, wife, wives]
male: [male, males, man, men, m, boy, boys, groom, grooms, bridegroom, bridegrooms, husband,
  husbands]
urban: [urban, urban areas, urban area, towns, in towns]
rural: [rural, rural areas, rural area, villages, in villages]
census: [census, censuses]
estimate: [estimate, estimates, estimated, register, official estimate]
never_married: [never married, never-married, single, unmarried, single persons]
married: [married, married persons, separated, legally separated, separated persons, remarried]
widowed: [widowed, widow, widows, widower, widowers, widows/widowers, widowed persons]
divorced: [divorced, divorced persons]
other: [other, others, registered partnership, civil partnership, persons in registered partnership]
first: [first, first marriage, first marriages, 1st]
later: [later, remarriage, remarriages, later marriages, second or later, previously married]
years: [years old, year old, years of age, year of age, years, year, yrs, yr, aged, ages, age, from]
to: [to, through]
and_over: [and over, or over, and older, or older, and above, or above, or more, and more, plus,
  and up, "& over"]
over: [over, more than, older than, above]
under: [under, less than, below, younger than]
up_to: [up to]
and_under: [and under, or under, or less, and less, or younger, and younger, and below]
open_class: [open-ended age class, open age class, open-ended]
age_completed: [age in completed years, completed years, age at last birthday]
age_reached: [age reached during the year, age reached, age at end of year,
  age (reached during the year), age at the end of the year]
year_start: [beginning of the year, beginning of year, start of the year, start of year]
mid_year: [mid-year, midyear, mid year, average population, mean population,
  mean annual population]
quarter_start: [first day of the quarter, beginning of the quarter]
year_end: [end of the year, end of year, year-end, year end]
persons: [number, numbers, persons, person, people, count, number of persons, units, per woman]
thousands: [thousand, thousands, "'000", 000s, x 1000, x 1 000, in 1000, in 1 000, "in 1,000",
  1000 persons, 1 000 persons, "1,000 persons", 1000s]
millions: [million, millions]
per_thousand: [per 1000, per 1 000, "per 1,000", per thousand, per mille, ‰]
annual: [annual, yearly]
by: [by]
all: [all, total]
subtotal: [of which, including, subtotal, eu, european union, europe, africa, asia, america,
  oceania, efta]
population: [population, populations, inhabitants, residents, pop]
deaths: [deaths, death, deceased]
births: [births, live births, birth, liveborn, live-born]
fertility_rates: [fertility rates, fertility rate, age-specific fertility rates,
  age-specific fertility rate, asfr]
immigration: [immigration, immigrants, immigrations]
emigration: [emigration, emigrants, emigrations]
marriages: [marriages, marriage]
divorces: [divorces, divorce]
not_counts: [rate, rates, ratio, percent, percentage, per cent, "%", share, proportion, index,
  per 1000, per 1 000, "per 1,000", per 100 000, "per 100,000", per 100000, life expectancy,
  life table, life tables, exposure, exposures, probability, mean age, median age, average age,
  density, growth, change, increase, projection, projections, projected, forecast, week, weekly,
  infant deaths, neonatal, stillbirths, still births, foetal, fetal, net migration, indicators,
  total fertility]
area_heading: [area, geo, country, region, regions, county, municipality, district, province,
  state, place, location, geography, country or area, area code, country code, region code]
name_heading: [name, area name, region name, country name]
residence_heading: [residence, urban/rural, type of settlement, place of residence]
year_heading: [year, years, time, period, time period, calendar year, reference year, census year]
date_heading: [date, reference date]
month_heading: [month, months, month of birth]
sex_heading: [sex, gender]
age_heading: [age, ages, age group, age groups, age class, agegroup, age band, age of mother,
  "mother's age"]
age_definition_heading: [age definition]
cohort_heading: [cohort, year of birth, birth year, birth cohort]
marital_status_heading: [marital status, civil status]
marriage_order_heading: [marriage order, order of marriage]
duration_heading: [duration, duration of marriage, length of marriage, years married]
marriage_year_heading: [marriage year, year of marriage]
unit_heading: [unit, units, unit of measure]
measure_heading: [statistic, statistics, indicator, measure, contents, variable, variant, scenario,
  observations, information, indicator name]
flag_heading: [flag, flags, flag and footnotes]
value_heading: [value, values, count, number, figure, n]
sum_heading: [citizenship, nationality, country of birth, place of birth, birthplace, education,
  educational attainment, ethnicity, ethnic group, religion, birth order, legitimacy,
  country of citizenship, previous residence, next residence, country of origin,
  country of destination, age of father, "father's age", employment status, activity status]
ignore_heading: [note, notes, comment, comments, footnote, footnotes, last update, last updated, remark,
  remarks, value footnotes]
mother: [mother, mothers]
father: [father, fathers]
subgroup: [foreign, foreigners, foreign-born, deaths from, due to, suicide, suicides, employed,
  unemployed, outside marriage, within marriage, extramarital, same-sex, internal]
