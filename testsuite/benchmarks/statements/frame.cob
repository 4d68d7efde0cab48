*> Runs the statements of one row on each of 256 records, as many times over as its argument says.
identification division. program-id. job.
environment division. input-output section. file-control.
select seq-file assign "seq.dat" organization sequential.
select var-file assign "var.dat" organization sequential.
select line-file assign "line.txt" organization line sequential.
select rel-file assign "rel.dat" organization relative access dynamic relative key slot.
data division. file section.
fd seq-file. 01 seq-rec pic x(120).
fd var-file record varying 1 to 120 depending on var-size. 01 var-rec pic x(120).
fd line-file. 01 line-rec pic x(120).
fd rel-file. 01 rel-rec pic x(120).
working-storage section.
01 argument pic x(12). 01 rounds binary-long. 01 r binary-long. 01 k binary-long. 01 j pic s9(4) comp.
01 lcg pic 9(10) comp-5 value 7. 01 slot pic 9(8) comp. 01 var-size pic 9(4) comp.
01 callee pic x(30).
01 in-rec based.
  05 zoned pic s9(7)v99. 05 packed pic s9(11)v99 comp-3. 05 bin pic s9(9) comp. 05 nat pic s9(9) comp-5.
  05 small pic 99. 05 rate pic v9(5) comp-3. 05 big pic s9(25)v9(6) comp-3. 05 dbl comp-2. 05 ymd pic 9(8).
  05 sep pic s9(7)v99 sign leading separate. 05 cx pic x(3) comp-x. 05 digits pic x(9). 05 shown pic $$$,$$$,$$9.99-.
  05 code-2 pic xx. 88 eastern value "AB" "CD" "KL" thru "PQ" "ZZ". 05 word pic x(12). 05 phrase pic x(60).
01 out-rec based.
  05 o-zoned pic s9(9)v99. 05 o-packed pic s9(13)v99 comp-3. 05 o-bin pic s9(9) comp. 05 o-big pic s9(25)v9(6) comp-3.
  05 o-dbl comp-2. 05 o-shown pic -(12)9.99. 05 o-date pic 9999/99/99. 05 o-word pic x(12).
  05 o-right pic x(20) justified. 05 o-text pic x(120). 05 o-part pic x(16) occurs 4.
01 inputs. 05 in-row pic x(200) occurs 256.
01 outputs. 05 out-row pic x(300) occurs 256.
01 customer. 05 c-no pic 9(6). 05 c-name pic x(12). 05 c-due pic s9(7)v99 comp-3.
01 invoice. 05 c-due pic s9(9)v99. 05 c-no pic 9(8). 05 c-name pic x(20).
01 basket. 05 items pic 99 comp. 05 item occurs 1 to 99 depending on items indexed by x.
  10 item-key pic x(6). 10 item-due pic s9(7)v99 comp-3.
01 lexicon. 05 entry-row occurs 256 ascending entry-word indexed by e. 10 entry-word pic x(12).
01 node pic x(64) based.
procedure division.
  accept argument from argument-value move function numval (argument) to rounds
  perform varying r from 1 by 1 until r > 256
    perform point initialize out-rec
    perform draw compute zoned = (lcg - 2000000000) / 1000
    perform draw compute packed = lcg / 77 compute bin nat = lcg / 8 compute small = function mod (lcg / 64, 50) + 1
    perform draw compute rate = lcg / 50000000000 + 0.001 compute big = lcg * 1234567890123.457
    compute dbl = small / 8 move zoned to sep shown move small to cx
    compute ymd = function date-of-integer (140000 + function mod (lcg, 20000))
    move bin to o-zoned move o-zoned (1:9) to digits move spaces to phrase
    perform varying k from 1 by 1 until k > 45
      perform draw move function char (66 + function mod (lcg / 256, 26)) to phrase (k:1)
      if k > 6 and function mod (k + r, 7) = 0 move "," to phrase (k:1) end-if
    end-perform
    move phrase to code-2 move phrase (1:6) to word entry-word (r)
  end-perform
  sort entry-row ascending entry-word
  move 99 to items initialize basket
  copy "before.cpy".
  perform rounds times
    perform varying r from 1 by 1 until r > 256
      set address of in-rec to address of in-row (r) set address of out-rec to address of out-row (r)
      copy "body.cpy".
    end-perform
  end-perform
  copy "after.cpy".
  display outputs stop run returning 0.
point. set address of in-rec to address of in-row (r) set address of out-rec to address of out-row (r).
draw. compute lcg = function mod (lcg * 69069 + 12347, 4294967296).
end program job.
