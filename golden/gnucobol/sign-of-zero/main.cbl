identification division.
program-id. signs.
data division.
working-storage section.
01 shown.
   02 before-it pic s9 sign leading separate.
   02 within-it pic s9.
01 private-one pic s9.
procedure division.
    move -.9 to before-it within-it private-one
    display shown
    move 0 to within-it
    move -20 to before-it
    display shown
    move -21.5 to before-it within-it
    display shown
    if private-one = 0 display "zero" end-if
    stop run.
