# Swedish, Danish, Norwegian and Finnish
total: [totalt, samtliga, båda könen, i alt, alder i alt, begge kjønn, alle, yhteensä,
  =totalt antal, =alle aldre, =kaikki, =män och kvinnor, =begge køn, =ialt, =summa, =bägge könen,
  =sukupuolet yhteensä]
whole_country: [riket, hela landet, hele landet, koko maa, heile landet]
unknown: [okänd, okänt, uppgift saknas, uoplyst, uoppgitt, tuntematon]
female: [kvinnor, kvinna, flickor, kvinder, piger, kvinner, jenter, naiset, tytöt, k, kvinde,
  kvinne, nainen]
male: [män, pojkar, mænd, drenge, menn, gutter, miehet, pojat, mand, mann, mies]
never_married: [ogifta, ogift, ugift, naimaton, naimattomat]
married: [gifta, gift, gift/separeret, naimisissa, separert, separerad]
widowed: [änkor/änklingar, enke/enkemand, enke/enkemann, leski, lesket, änka/änkling]
divorced: [skilda, fraskilt, skilt, eronnut, eronneet, skild]
years: [år, vuotta, v, vuotiaat]
and_over: [och äldre, eller äldre, og derover, og over, eller eldre, eller mer, eller over,
  og eldre, och över, og mere]
quarter_start: [den 1. i kvartalet]
age_reached: [ålder vid årets slut, uppnådd ålder]
persons: [antal, personer, henkilöä, antall, lukumäärä, lkm]
thousands: [tusental, tusen, tuhatta, tusinde, 1 000 henkeä, 1000 henkeä]
by: [efter, etter, mukaan, muuttujina]
population: [folkmängd, folkmängden, befolkning, folketal, folkemengde, väestö, väkiluku,
  befolkningen, folketall, invånare, innbyggere, folkemengden]
deaths: [döda, døde, kuolleet, dödsfall, dødsfall, dødsfald]
births: [födda, levande födda, levendefødte, fødte, syntyneet, elävänä syntyneet, levendefødde]
immigration: [invandringar, indvandring, innvandring, maahanmuutto, invandring, invandrare,
  indvandrede, innvandringer]
emigration: [utvandringar, udvandring, utvandring, maastamuutto, utvandrare, udvandrede,
  utvandringer]
marriages: [giftermål, vielser, solmitut avioliitot, inngåtte ekteskap, vigslar]
divorces: [skilsmässor, skilsmisser, avioerot]
not_counts: [folkökning, procent, prosent, medelålder, födelseöverskott, fødselsoverskudd,
  fødselsoverskud, nettoinnvandring, nettomaahanmuutto, folketilvekst, andel, osuus, väestönlisäys,
  dødfødte, dödfödda, befolkningstilvækst, flyttningsöverskott, gennemsnitsalder, keski-ikä]
area_heading: [län, kommun, kommune, område, alue, fylke, kunta, maakunta, landsdel, alueittain,
  kommuner]
year_heading: [år, tid, vuosi]
month_heading: [månad, måned, kuukausi]
sex_heading: [kön, køn, kjønn, sukupuoli]
age_heading: [ålder, ikä, åldersgrupp, aldersgruppe, ikäryhmä, ikäluokka]
marital_status_heading: [civilstånd, civilstand, sivilstand, siviilisääty]
measure_heading: [tabellinnehåll, contentscode, statistikkvariabel, tiedot]
value_heading: [antal, indhold]
mother: [moderns, moderens, mors, äidin]
father: [faderns, faderens, fars, isän]
subgroup: [utrikes födda, inrikes]
all: [totalt, yhteensä, alt, samtliga]
days: [dag, dagar, dage, dager]
months: [månader, måneder, kk]
year_end: [årets slut, ultimo, utgangen av året, vuoden lopussa]
year_start: [årets början, primo]
mid_year: [medelfolkmängd, middelfolketal, middelfolkemengde, keskiväkiluku]
projection: [prognos, framskrivning, fremskrivning, framskrevet, väestöennuste,
  befolkningsfremskrivning]
vague: [befolkningsförändringar, befolkningsendringer, väestönmuutokset]
filler: [den, per, pr, och, og, ja]
week_heading: [vecka, uge, uke, viikko]
quarter_heading: [kvartal, neljännes]
sum_heading: [statsborgerskab, medborgarskap, herkomst, födelseland, kansalaisuus, kieli,
  syntyperä, statsborgerskap]
stamp: [källa, kilde, lähde, senaste uppdatering]
live: [levande, levende*, elävänä]
