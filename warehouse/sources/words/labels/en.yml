# English. Letter case, accents and underscores do not matter. docs/inputs.md explains the keys.
total: [total, totals, all, all ages, any age, both, both sexes, both genders, all sexes, persons,
  all persons, people, males and females, men and women, sum, grand total, overall, all months,
  all people, all genders, all usual residents, both sexes combined, male and female,
  total persons, total population by age, =total - gender, =any, =all causes, =all races,
  =year total, =whole year]
whole_country: [whole country, country total, total country, national total, nationwide,
  the whole country, entire country, =national, =nation, =all regions, =all areas, =total economy,
  =whole economy, =state, =summary]
unknown: [unknown, not stated, not known, unspecified, not specified, not reported, unstated,
  undetermined, no response, not available, age unknown, =missing, =unk, =ns, =n/s, not recorded,
  undefined, indeterminate, not declared, no data recorded, no data, no indication, not indicated,
  not given, no information]
female: [female, females, woman, women, f, w, girl, girls, bride, brides, wife, wives, =fem,
  =females total]
male: [male, males, man, men, m, boy, boys, groom, grooms, bridegroom, bridegrooms, husband,
  husbands, =mal]
urban: [urban, urban areas, urban area, towns, in towns, =city, =cities, urban population]
rural: [rural, rural areas, rural area, villages, in villages, =countryside, rural population]
census: [census, censuses]
estimate: [estimate, estimates, estimated, register, official estimate, est, popestimate,
  provisional, preliminary, final, revised, =actual, =original, erp]
never_married: [never married, never-married, single, unmarried, single persons]
married: [married, married persons, separated, legally separated, separated persons, remarried,
  re-married, first marriage married, =married/separated, =married or separated,
  registered same-sex civil partnership]
widowed: [widowed, widow, widows, widower, widowers, widows/widowers, widowed persons]
divorced: [divorced, divorced persons]
other: [other, others, registered partnership, civil partnership,
  persons in registered partnership, civil partner, registered partner, same-sex civil partnership,
  cohabiting, consensual union, common-law, living common law]
first: [first, first marriage, first marriages, 1st]
later: [later, remarriage, remarriages, later marriages, second or later, previously married]
years: [years old, year old, years of age, year of age, years, year, yrs, yr, aged, ages, age,
  from, y, yo, year-olds, year olds, years-old, completed years, last birthday]
to: [to, through]
and_over: [and over, or over, and older, or older, and above, or above, or more, and more, plus,
  and up, "& over", years and over, "& older", and +, "& above", =over]
over: [over, more than, older than, above]
under: [under, less than, below, younger than]
up_to: [up to]
and_under: [and under, or under, or less, and less, or younger, and younger, and below]
open_class: [open-ended age class, open age class, open-ended]
age_completed: [age in completed years, completed years, age at last birthday]
age_reached: [age reached during the year, age reached, age at end of year,
  age (reached during the year), age at the end of the year]
year_start: [beginning of the year, beginning of year, start of the year, start of year, 1st jan,
  start of period, beginning of period, at the beginning]
mid_year: [mid-year, midyear, mid year, average population, mean population,
  mean annual population, annual average, average annual population, yearly average,
  middle of the year, mean year ended]
quarter_start: [first day of the quarter, beginning of the quarter]
year_end: [end of the year, end of year, year-end, year end, end of period, end of the period,
  at the end of, end-year, year's end, years end]
persons: [number, numbers, persons, person, people, count, number of persons, units, per woman, no,
  no., =abs, =absolute, head, =unit, absolute numbers, =nr, =num]
thousands: [thousand, thousands, "'000", 000s, x 1000, x 1 000, in 1000, in 1 000, "in 1,000",
  1000 persons, 1 000 persons, "1,000 persons", 1000s, in 000, ths, thous, thsd, 000 persons,
  000's, (000)]
millions: [million, millions]
per_thousand: [per 1000, per 1 000, "per 1,000", per thousand, per mille, ‰]
annual: [annual, yearly]
by: [by]
all: [all, total, overall]
subtotal: [of which, including, subtotal, eu, european union, europe, africa, asia, america,
  oceania, efta]
population: [population, populations, inhabitants, residents, pop, popestimate, tpopulation,
  poptotal]
deaths: [deaths, death, deceased, died, dead]
births: [births, live births, birth, liveborn, live-born, born alive, livebirths, live birth]
fertility_rates: [fertility rates, fertility rate, age-specific fertility rates,
  age-specific fertility rate, asfr]
immigration: [immigration, immigrants, immigrations, migrant arrivals,
  international migration inflow]
emigration: [emigration, emigrants, emigrations, migrant departures,
  international migration outflow]
marriages: [marriages, marriage]
divorces: [divorces, divorce]
not_counts: [rate, rates, ratio, percent, percentage, per cent, "%", share, proportion, index,
  per 1000, per 1 000, "per 1,000", per 100 000, "per 100,000", per 100000, life expectancy,
  life table, life tables, exposure, exposures, probability, mean age, median age, average age,
  density, growth, change, increase, infant deaths, neonatal, stillbirths, still births, foetal,
  fetal, net migration, total fertility, mean ages, dependency, pct, births minus deaths,
  natural change, net, balance, per sq, sq km, km2, per km, households, dwellings, families,
  confidence, standard error, margin of error, lower limit, upper limit, perinatal,
  infant mortality, abortions, expected, excess, five-year average, 5-year average, dissolutions,
  partnership formations, estimatesbase, estimates base, per 100, standardised, standardized,
  age-adjusted, crude, surplus, internal migration, domestic migration, stillborn, postneonatal,
  per woman rate, general fertility, median of, =median (years), average of, previous 5 years,
  surface area, land area, per thousand, per female, variation]
area_heading: [area, geo, country, region, regions, county, municipality, district, province,
  state, place, location, geography, country or area, area code, country code, region code, areas,
  countries, territory, territories, counties, municipalities, districts, provinces, states,
  canton, cantons, prefecture, governorate, oblast, city, town, locality, local authority,
  council area, health board, department, geographic area, geographical area, geocode, nuts, nuts1,
  nuts2, nuts3, lad, lga, sa2, sa3, sa4, gccsa, s/t, ward, parish, commune, subregion,
  administrative, territorial, economy, entity, iso3, iso2, iso code, iso3 code, location code,
  stname, ctyname, voivodeship, settlement, island, division, emirate, emirates, governorates,
  prefectures, departments, parishes, cities, towns, localities, regency, borough, boroughs,
  constituency, local government, metro, local area, oblasts, communes, wards, islands, lau, lau1,
  lau2, gss]
name_heading: [name, area name, region name, country name]
residence_heading: [residence, urban/rural, type of settlement, place of residence]
year_heading: [year, years, time, period, time period, calendar year, reference year, census year,
  ref date, yr, =reference period, years of]
date_heading: [date, reference date, =dt date, =day]
month_heading: [month, months, month of birth]
sex_heading: [sex, gender]
age_heading: [age, ages, age group, age groups, age class, agegroup, age band, age of mother,
  mother's age, age range, age grp, agegrp, age cohort, =single year of age, =age (years)]
age_definition_heading: [age definition]
cohort_heading: [cohort, year of birth, birth year, birth cohort]
marital_status_heading: [marital status, civil status]
marriage_order_heading: [marriage order, order of marriage]
duration_heading: [duration, duration of marriage, length of marriage, years married]
marriage_year_heading: [marriage year, year of marriage]
unit_heading: [unit, units, unit of measure, scalar factor, multiplier, unit multiplier, powercode]
measure_heading: [statistic, statistics, indicator, measure, contents, variable, variant, scenario,
  observations, information, indicator name, statistic label, series, series name, item, items,
  component, components, characteristic, characteristics, =category, measures, subject, event,
  vital event, =estimates]
flag_heading: [flag, flags, flag and footnotes, data flag, =status, =symbol, marker, flag codes]
value_heading: [value, values, count, number, figure, n, =amount, =obs, =data, =datavalue,
  =quantity, =v4 0, =v4 1, =v4 2]
sum_heading: [citizenship, nationality, country of birth, place of birth, birthplace, education,
  educational attainment, ethnicity, ethnic group, religion, legitimacy, country of citizenship,
  previous residence, next residence, country of origin, country of destination, age of father,
  father's age, employment status, activity status, race, ethnic, origin, cause, causes,
  cause of death, hispanic origin, language, citizen, triangle, lexis triangle, occupation,
  industry]
ignore_heading: [note, notes, comment, comments, footnote, footnotes, last update, last updated,
  remark, remarks, value footnotes, =index, =row, =sl no, =s no, terminated, =source year]
mother: [mother, mothers]
father: [father, fathers]
subgroup: [foreign, foreigners, foreign-born, deaths from, due to, suicide, suicides, employed,
  unemployed, outside marriage, within marriage, extramarital, same-sex, internal, infant,
  maternal, covid, covid-19, involving, under five, same sex, indigenous, aboriginal, maori,
  non-permanent, returning, temporary, non-citizens, multiple births, twin, twins, teenage,
  working age, working-age, civil marriages, religious, in hospital, neonatal, legitimate,
  illegitimate, out of wedlock, in wedlock, nationals, citizens, foreigner]
infant: [infant, infants, under one, under one year, less than one year, less than a year,
  under a year]
days: [day, days]
weeks: [week, weeks]
months: [month, months]
month_end: [end, end of, end-]
year_ending: [year ending, year ended, years ended, years ending, ye, year to, financial year,
  fiscal year]
ten_thousands: [ten thousand, 10000 persons, 10 000 persons]
filler: [of, the, in, on, at, as, and, for, a, to, resident, usually, usual, registered, annual,
  registrations, occurrences, ms, num, nb, de facto, de jure, size, counts, permanent, legal, live,
  1 january, 31 december, 1 july, 30 june, 1 jan, 31 dec, january 1, july 1, international,
  external, overseas, long-term, opposite-sex couples, opposite sex couples, weekly, monthly,
  daily, all causes, all ages, registration]
projection: [projection, projections, projected, forecast, forecasts, medium variant, high variant,
  low variant, fertility variant, constant-fertility, instant-replacement, zero-migration,
  constant-mortality, no change variant, momentum variant]
vague: [indicators, population change, components of change, components of population change,
  vital statistics, vital events, population movement, natural movement, population division,
  population prospects, population and housing, population statistics, births and deaths,
  demographic balance, isle of man, estimates and projections, estimates and projection,
  data and projections]
of_which: [of which, of whom, including, thereof]
week_heading: [week, weeks, week number, week no, iso week, calendar week, wk]
quarter_heading: [quarter, quarters, qtr]
code_heading: [code, codes, id, fips, key]
level_heading: [type, level, geography1, geography type, area type, sumlev, loctypename,
  geographic level]
stamp: [last update, last updated, updated, extracted, data extracted, source, sources,
  data source, exported, downloaded, generated, created, printed, published, released,
  release date, retrieved, accessed, copyright, ©, suggested citation, query date, database]
live: [live, liveborn, live-born, alive]
about: [=summary, =structure, =note, =notes, =metadata, contents, =content, =info, =read me,
  =readme, =flags, =legend, =index, =cover, cover sheet, definitions, explanatory notes, =toc,
  =codes]
of_residence: [residence, resident]
birth_order_heading: [birth order, order of birth, live birth order]
continued: [continued, cont., cont'd, concluded]
