*> flags: -free
program-id. ordering.
environment division.
configuration section.
object-computer. any-computer program collating sequence is mainframe.
special-names. alphabet mainframe is ebcdic.
data division.
working-storage section.
01 signs value "1Aa".
   05 one-sign pic x occurs 3.
procedure division.
    sort one-sign on ascending key one-sign
    display signs
    if one-sign(1) < "A" display "lower case comes first" end-if
    goback.
