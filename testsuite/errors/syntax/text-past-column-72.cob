       program-id. margins.
       data division.
       working-storage section.
       01 a-rather-long-name-for-a-total pic 9(9).
       procedure division.
           compute a-rather-long-name-for-a-total = 1 + a-rather-long-name-for-a-total
           display "a literal that runs on and on, until it is well past the margin"
           goback.
