*> flags: -free
program-id. harvest.
environment division.
input-output section.
file-control.
    select listing assign to "listing" organization line sequential.
data division.
file section.
fd listing report is yields.
working-storage section.
01 pickings value "N1012N1030N2007S2100S3005".
   05 picking occurs 5 indexed by p.
      10 pic x(5).
01 current-picking.
   05 orchard pic x.
   05 row-number pic 9.
   05 crates pic 999.
report section.
rd yields controls are final orchard row-number.
01 type control heading orchard line plus 1.
   05 column 1 value "Orchard".
   05 column 9 pic x source orchard.
01 one-picking type detail line plus 1.
   05 column 3 pic 9 source row-number group indicate.
   05 column 12 pic zz9 source crates.
01 type control footing row-number line plus 1.
   05 column 3 value "row".
   05 column 7 pic 9 source row-number.
   05 row-total column 12 pic zz9 sum crates.
   05 column 18 pic zz9 sum crates reset on orchard.
01 type control footing orchard line plus 1.
   05 column 1 value "All of".
   05 column 8 pic x source orchard.
   05 orchard-total column 12 pic zz9 sum row-total.
01 type control footing final line plus 2.
   05 column 1 value "Harvest".
   05 column 12 pic zz9 sum orchard-total.
procedure division.
    open output listing
    initiate yields
    perform varying p from 1 by 1 until p > 5
        move picking(p) to current-picking
        generate one-picking
    end-perform
    terminate yields
    close listing
    call "print-listing"
    goback.
end program harvest.
copy "print-listing.cpy".
