identification division.
program-id. main.
data division.
working-storage section.
exec sql include sqlca end-exec.
01 code-out pic -(5)9.
01 row-in.
   05 small   pic s9(4) comp.
   05 large  pic s9(18) comp-5.
   05 packed  pic 9(5)v99 comp-6.
   05 signs   pic s9(3)v9 sign leading separate.
   05 hex     pic 9(4) comp-x.
   05 single  comp-1.
   05 twice   comp-2.
   05 wide    pic n(3).
   05 filler  pic x.
   05 raw     pic x(3).
   05 word    pic x(8) varying.
01 tiny pic 99.
01 short pic x(2).
01 flag pic s9(4) comp-5.
01 words-table. 05 each-word pic x(4) occurs 2.
01 attack pic x(40) value "x' OR '1'='1'; DROP TABLE H --".
procedure division.
    exec sql create table h (a smallint, b bigint, c decimal(7,2), d decimal(4,1), e integer, f real, g double,
        w varchar(3), r char(3) for bit data, /* it's a
        comment */ v varchar(40)) end-exec
    move -9999 to small  move 999999999999999999 to large  move 12345.67 to packed  move -12.5 to signs
    move 9999 to hex  move 0.25 to single  move 1.5e+100 to twice  move nx"00E900410042" to wide
    move x"00FF27" to raw  move "varying" to word-arr  move 4 to word-len
    exec sql insert into h values (:row-in) end-exec
    perform show display "stored"
    initialize row-in
    exec sql select * into :row-in from h where r <> :raw end-exec
    perform show display small " " large " " packed " " signs " " hex " " single " " twice
    display function hex-of(wide) " " function hex-of(raw) " " word-len " " word-arr(1:word-len)
    exec sql select v into :short:flag from h end-exec
    perform show display short " " flag " [" sqlwarn0 sqlwarn1 "]"
    exec sql select * into :small from h end-exec
    perform show display "[" sqlwarn0 sqlwarn1 sqlwarn3 "]"
    exec sql select d into :tiny from h end-exec
    perform show display "negative to unsigned"
    exec sql select v into :tiny from h end-exec
    perform show display "text to a number"
    exec sql set :small = 32767, :each-word(2) = 'b' end-exec
    exec sql set :large = :small + length(:each-word(2)) end-exec
    perform show display large
    move 9 to word-len
    exec sql update h set v = :word end-exec
    perform show display "length past the text"
    move spaces to row-in
    exec sql update h set d = :signs end-exec
    perform show display "no number"
    exec sql delete from h where v = :attack end-exec
    perform show display "bound, not pasted"
    exec sql update h set v = :attack end-exec
    exec sql select length(v) into :tiny from h where v = :attack end-exec
    perform show display "padded in a VARCHAR " tiny
    move low-values to short  move high-values to raw
    exec sql select count(*) into :tiny from h where v between :short and :raw end-exec
    perform show display "between the extremes " tiny
    stop run.
copy show.
