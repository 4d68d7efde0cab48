*> flags: -free
*> env: COB_SET_DEBUG=1
program-id. watched.
environment division.
configuration section.
source-computer. any-computer with debugging mode.
procedure division.
declaratives.
watch section.
    use for debugging on all procedures.
    display function trim(debug-name) ": " function trim(debug-contents) ".".
end declaratives.
main section.
first-step.
    perform errand 2 times
    go to last-step.
errand.
    continue.
last-step.
    continue.
the-end.
    stop run.
