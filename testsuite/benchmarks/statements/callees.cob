*> The programs that the rows call.
identification division. program-id. plain. data division. linkage section.
01 a pic s9(7)v99. 01 b pic s9(9)v99. procedure division using a b. add a 1 giving b goback. end program plain.
identification division. program-id. fresh is initial. data division. working-storage section.
01 w. 05 pic x(8) value "initial" occurs 20. 01 n pic 9(4) value 1. linkage section.
01 a pic s9(7)v99. 01 b pic s9(9)v99. procedure division using a b. add a n giving b goback. end program fresh.
identification division. program-id. local recursive. data division. local-storage section.
01 w pic x(200). 01 n pic 9(4) value 1. linkage section.
01 a pic s9(7)v99. 01 b pic s9(9)v99. procedure division using a b. add a n giving b goback. end program local.
identification division. program-id. anylen. data division. linkage section.
01 a pic x any length. 01 b pic x any length. procedure division using a b. move a to b goback. end program anylen.
identification division. program-id. anynum. data division. linkage section.
01 a pic 9 any numeric. 01 b pic s9(9)v99. procedure division using a b. move a to b goback. end program anynum.
