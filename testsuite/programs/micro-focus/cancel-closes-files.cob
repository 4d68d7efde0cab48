      *> flags: -std=mf
      *> env: COB_DISABLE_WARNINGS=1
       program-id. driver.
       working-storage section.
       01 next-step pic x(8) value "logger".
       procedure division.
           perform 2 times
               call next-step
               call next-step
               cancel next-step
           end-perform
           call "SYSTEM" using "cat log"
           stop run.
       end program driver.

       program-id. logger.
           select optional log-file assign "log"
               organization line sequential status outcome.
       file section.
       fd log-file.
       01 log-line pic x(10).
       working-storage section.
       01 outcome pic xx.
       01 calls   pic 9 value 0.
       procedure division.
           add 1 to calls
           open extend log-file
           string "call " calls " " outcome
               delimited size into log-line
           move space to log-line (10:)
           write log-line
           exit program.
       end program logger.
