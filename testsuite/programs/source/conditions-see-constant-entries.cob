*> flags: -free -std=mf
program-id. tariff.
data division.
working-storage section.
78 tariff-year value 2.
78 left-to-right value tariff-year + 1 * 4.
78 country value is "N" & x"4C".
01 by-precedence constant as tariff-year + 1 * 4.
01 amount pic 9(5).
78 amount-size value length of amount.
copy "rates.cpy" replacing ==:kind:== by ==vat==.
$if country not defined
78 country value "default".
$end
procedure division.
$if tariff-year = 2
    display "literal"
$end
$if left-to-right = 12 and by-precedence = 6
    display "arithmetic"
$end
$if country = "NL"
    display country
$end
$if vat-rate > 20.5
    display "from a copybook"
$end
$if amount-size defined and amount not defined and __unix defined
    display "defined"
$end
>>if tariff-year is not defined
    display "no compilation variable"
>>end-if
>>evaluate tariff-year
>>when 1
    display "wrong"
>>when 1 + 1 thru 3
    display "evaluated"
>>end-evaluate
    call "other"
    goback.
end program tariff.

program-id. other-program as "other".
procedure division.
$if tariff-year not defined
    display "gone with its program"
$end
    goback.
end program other-program.
