       program-id. periods.
       data division.
       working-storage section.
       01 first-item pic x
       01 second-item pic x.
       procedure division.
       opening.
           display first-item
       closing.
           goback.
