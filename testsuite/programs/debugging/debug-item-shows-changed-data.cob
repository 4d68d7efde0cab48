*> flags: -free
*> env: COB_SET_DEBUG=1
program-id. watched.
environment division.
configuration section.
source-computer. any-computer with debugging mode.
data division.
working-storage section.
01 balance pic 999 value 5.
01 shelves.
   05 shelf pic xx occurs 3.
procedure division.
declaratives.
watch section.
    use for debugging on balance all references of shelf.
    display function trim(debug-name) " [" debug-sub-1(2:) "] " function trim(debug-contents).
end declaratives.
main section.
    add 10 to balance
    move balance to shelf(2)
    stop run.
