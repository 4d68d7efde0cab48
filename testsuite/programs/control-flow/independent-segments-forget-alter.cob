*> flags: -free -w -fsection-segments=ok
program-id. segments.
procedure division.
main section 10.
    perform fixed-part 2 times
    perform independent-part
    perform independent-part
    stop run.
fixed-part section 20.
fixed-gate.
    go to fixed-first.
fixed-first.
    display "fixed: first"
    alter fixed-gate to proceed to fixed-later.
fixed-later.
    display "fixed: later".
independent-part section 60.
independent-gate.
    go to independent-first.
independent-first.
    display "independent: first"
    alter independent-gate to proceed to independent-later.
independent-later.
    display "independent: later".
