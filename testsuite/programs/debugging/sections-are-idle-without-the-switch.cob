*> flags: -free
program-id. watched.
environment division.
configuration section.
source-computer. any-computer with debugging mode.
procedure division.
declaratives.
watch section.
    use for debugging on all procedures.
    display "watching".
end declaratives.
main section.
>>D display "a debugging line"
    stop run.
