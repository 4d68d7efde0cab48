*> flags: -free
program-id. parcel-json.
data division.
working-storage section.
01 parcel.
   05 label-text pic x(12) value 'say "hi" \'.
   05 weight pic s99v99 comp-3 value -1.5.
   05 filler pic x value "?".
   05 route.
      10 stop-code pic 99 occurs 2 value 7.
   05 secret pic x value "s".
01 document pic x(120).
01 too-small pic x(10).
01 used pic 999.
procedure division.
    json generate document from parcel count in used name of weight is "kg" suppress secret
    display document(1:used)
    json generate too-small from parcel
        on exception display "does not fit: " json-code
    end-json
    goback.
