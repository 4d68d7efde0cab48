*> flags: -free
program-id. parcel-xml.
data division.
working-storage section.
01 parcel.
   05 label-text pic x(12) value "a < b & c".
   05 weight pic s99v99 comp-3 value -1.5.
   05 route.
      10 stop-code pic 99 occurs 2 value 7.
   05 damage pic 9 value 0.
01 document pic x(240).
01 used pic 999.
procedure division.
    xml generate document from parcel count in used suppress damage when zero
    display document(1:used)
    xml generate document from parcel count in used with xml-declaration
        name of weight is "kg" type of weight is attribute suppress route
    display document(1:used)
    goback.
