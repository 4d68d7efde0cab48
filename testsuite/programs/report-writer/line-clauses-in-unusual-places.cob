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
01 price pic 9v9 value 1.5.
report section.
rd summary page 5 first detail 2.
01 type page heading.
   05 line 1 column 1 value "Left".
   05 line 1 column 8 value "Right".
01 inner type detail line plus 1.
   05 line plus 1.
      10 column 1 pic xx source price.
      10 column 4 value "first" present just after new page.
01 hidden type detail line plus 1 present when price > 2.
   05 column 1 value "never".
   05 line plus 1 column 1 value "never".
01 alone type detail line plus 1 on next page next group page.
   05 column 1 value "alone".
procedure division.
    open output listing
    initiate summary
    generate inner
    generate hidden
    generate inner
    generate alone
    generate inner
    terminate summary
    close listing
    call "print-listing"
    goback.
end program listing-maker.
copy "print-listing.cpy".
