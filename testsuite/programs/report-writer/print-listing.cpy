program-id. print-listing.
environment division.
input-output section.
file-control.
    select listing assign to "listing" organization line sequential.
data division.
file section.
fd listing.
01 listing-line pic x(60).
working-storage section.
01 line-number pic 99 value 0.
procedure division.
    open input listing
    perform forever
        read listing at end exit perform end-read
        add 1 to line-number
        display line-number "|" function trim(listing-line trailing) "|"
    end-perform
    close listing.
end program print-listing.
