*> flags: -free -std=mf -w
program-id. gauges.
data division.
working-storage section.
01 n pic 9.
01 half pic 9.
procedure division.
    perform varying n from 2 by 1 until n > 5
        divide n by 2 giving half
        exhibit changed named half
    end-perform
    goback.
