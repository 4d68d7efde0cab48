identification division.
program-id. main.
environment division.
input-output section.
file-control.
    select alone assign "PARTS" indexed access dynamic record key alone-key
        alternate key alone-bin with duplicates status outcome.
    select again assign "PARTS" indexed access dynamic record key again-key status outcome.
    select shared assign "PARTS" indexed access dynamic record key shared-key lock mode manual status outcome.
    select unchecked assign "PARTS" indexed record key unchecked-key.
data division.
file section.
fd alone. 01 alone-record. 05 alone-key pic 9(5). 05 alone-bin pic 9.
fd again. 01 again-record. 05 again-key pic 9(5). 05 pic 9.
fd shared. 01 shared-record. 05 shared-key pic 9(5). 05 pic 9.
fd unchecked. 01 unchecked-record. 05 unchecked-key pic 9(5). 05 pic 9.
working-storage section.
01 job pic x(8).
01 outcome pic xx.
01 n pic 9(5).
01 total pic 9(12).
procedure division.
    accept job from command-line
    evaluate job
    when "load"
        open input alone  display "absent " outcome
        open output alone
        perform varying n from 5000 by -1 until n = 0
            move n to alone-key  compute alone-bin = function mod(n, 3)  write alone-record
        end-perform
        call "SYSTEM" using "./main probe"
        call "raise" using by value 15
    when "walk"
        open input alone  open i-o again  display "twice in one run " outcome
        move 1 to again-key  delete again
        move 0 to alone-bin  start alone key >= alone-bin
        perform varying n from 1 by 1 until outcome >= "10"
            read alone next not at end compute total = total + n * alone-key end-read
        end-perform
        display total
        close alone again
    when "hold"
        open i-o shared  move 7 to shared-key  read shared with lock
        call "SYSTEM" using "./main probe"
        call "raise" using by value 9
    when "probe"
        open i-o shared  display "open " outcome no advancing
        move 7 to shared-key  read shared with lock  display ", read " outcome
        close shared
    when "delete"
        delete file alone  display "deleted " outcome
    when other
        open input unchecked
    end-evaluate
    stop run returning 0.
