*> flags: -free
program-id. listing-maker.
environment division.
input-output section.
file-control.
    select listing assign to "listing" organization line sequential.
data division.
file section.
fd listing report is summary.
working-storage section.
01 region pic 9 value 1.
01 town pic 9 value 1.
01 amount pic 99 value 60.
report section.
rd summary controls final region town.
01 sale type detail.
01 type control footing for all line plus 1.
   05 column 1 pic 9 source region.
   05 column 3 pic 9 source town.
   05 column 5 pic zz9 sum amount.
01 type control footing town.
   05 too-short pic 99 sum amount.
01 type report footing line plus 1.
   05 column 1 value "All".
   05 column 5 pic zz9 sum too-short.
procedure division.
    open output listing
    initiate summary
    generate sale
    generate sale
    move 2 to town
    generate sale
    initiate summary
    display function trim(function exception-status)
    move 2 to region
    generate sale
    terminate summary
    terminate summary
    display function trim(function exception-status)
    close listing
    call "print-listing"
    goback.
end program listing-maker.
copy "print-listing.cpy".
