*> flags: -free
program-id. tides.
environment division.
input-output section.
file-control.
    select listing assign to "listing" organization line sequential.
data division.
file section.
fd listing report is tide-table.
working-storage section.
01 height pic 9.
01 readings value "274".
   05 reading pic 9 occurs 3.
report section.
rd tide-table.
01 tide type detail line plus 1.
   05 column 1 pic 9 source height.
   05 column 3 value "high" present when height > 2.
   05 column 9 pic 9 occurs 3 step 2 varying r from 3 by -1 source reading(r).
procedure division.
declaratives.
skip-even section.
    use before reporting tide.
    if function mod(height 2) = 0
        suppress printing
    end-if.
end declaratives.
main section.
    open output listing
    initiate tide-table
    perform varying height from 1 by 1 until height > 4
        generate tide
    end-perform
    terminate tide-table
    close listing
    call "print-listing"
    goback.
end program tides.
copy "print-listing.cpy".
