identification division.
program-id. shout.
data division.
linkage section.
01 phrase pic x any length.
procedure division using phrase.
    move function upper-case(phrase) to phrase
    display "[" phrase "] " function length(phrase) " " phrase(2:).
end program shout.

identification division.
program-id. relay.
data division.
linkage section.
01 phrase pic x any length.
procedure division using phrase.
    call "shout" using phrase(5:)
    call "shout" using phrase
    move all "xy" to phrase.
end program relay.

identification division.
program-id. sizes.
data division.
working-storage section.
01 n pic 99.
procedure division.
    move number-of-call-parameters to n
    display "count " n
    call "C$NARG" using n
    call "C$PARAMSIZE" using 1 giving n
    display "first " n
    call "C$PARAMSIZE" using 3 giving n
    display "third " n
    move 3 to return-code.
end program sizes.

identification division.
program-id. halve.
data division.
working-storage section.
01 half pic 9.99.
linkage section.
01 ratio usage float-long.
procedure division using by value ratio.
    compute half = ratio / 2
    display half.
end program halve.
