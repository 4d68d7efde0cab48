*> Ends with the number of failures as its status. No case reaches the greatest fee, as the coverage report shows.
identification division.
program-id. check.
data division.
working-storage section.
01 amount   pic 9(7)v99.
01 expected pic 9(5)v99.
01 charge   pic 9(5)v99.
01 failures pic 99 value 0.
procedure division.
cases.
    move 1000 to amount move 2.50 to expected perform one-case
    move 10 to amount move 1 to expected perform one-case
    display failures " failed"
    stop run returning failures.
one-case.
    call "fee" using amount charge
    if charge not = expected
        display amount " costs " charge ", not " expected
        add 1 to failures
    end-if.
