*> flags: -free -D SIDE=3
program-id. choices.
>>define colour as "red"
>>define side as parameter
data division.
working-storage section.
01 width constant from side.
78 area-of-square value width * width.
procedure division.
>>if colour = "blue"
    this is not COBOL
>>elif side > 2
    display "large " area-of-square
>>else
    display "small"
>>end-if
>>define colour off
>>if colour is not defined
    display "no colour"
>>end-if
    goback.
