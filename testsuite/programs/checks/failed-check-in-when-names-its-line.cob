*> flags: -free -debug
*> status: 1
program-id. phrases.
data division.
working-storage section.
01 letters value "abc".
   05 letter pic x occurs 3.
01 n pic 9.
procedure division.
    perform varying n from 1 by 1 until n > 4
        evaluate true
            when n = 1
                display "first"
            when n = 2
            when letter(n) = "z"
                display "second"
            when other
                display "other"
        end-evaluate
    end-perform.
