*> flags: -free -Wall
program-id. endless.
procedure division.
    perform until 1 = 2
        goback
    end-perform.
