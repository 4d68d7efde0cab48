identification division.
program-id. main.
data division.
working-storage section.
exec sql include sqlca end-exec.
01 code-out pic -(5)9.
01 job pic x(8).
01 db pic x(80).
01 place pic x(30).
01 db-name pic x(40).
01 who pic x(80) value "cobol".
01 secret pic x(40).
01 whole pic x(160).
01 mfsqlmessagetext pic x(400).
procedure division.
    accept job from command-line
    if job = spaces
        exec sql connect end-exec
        perform show display function trim(mfsqlmessagetext)
        stop run
    end-if
    accept db-name from environment "NAME"
    accept place from environment "PLACE"
    accept secret from environment "PASSWORD"
    exec sql connect to :db-name user :who using :secret end-exec
    perform probe
    set environment "COB_SQL_URL" to "unusable"
    string db-name "@" place delimited space into db
    exec sql connect :who identified by :secret using :db end-exec
    perform probe
    string "cobol/" secret "@" db delimited space into whole
    exec sql connect :whole end-exec
    perform probe
    string "pgsql://" place "/" db-name "?autocommit=off" delimited space into db
    string "cobol." secret delimited space into who
    exec sql connect to :db as gix user :who end-exec
    perform probe
    stop run.
probe.
    perform show
    exec sql values current_user into :job end-exec
    display function trim(job)
    exec sql disconnect all end-exec.
copy show.
