identification division.
program-id. spellings.
data division.
working-storage section.
78 width value 1 + 2 * 3.
78 half value (width + 2) / 2.
78 same-width value width.
78 mark value "x".
78 marks value mark & "y" & mark.
01 padded pic x(half) value marks & "!".
01 short-real usage float value 1.5.
01 long-real usage double value 2.5.
01 n pic 9 volatile.
01 found pic x(4) based.
procedure division.
    display width " " half " " same-width " " marks " " padded " " mark & "z"
    compute n = short-real + long-real
    display n
    call extern "seven" returning into n
    display n
    call "finder" returning address of found
    display found
    stop run 3.
end program spellings.

identification division.
program-id. seven.
procedure division.
    goback returning 7.
end program seven.

identification division.
program-id. finder.
data division.
working-storage section.
01 hidden pic x(4) value "here".
linkage section.
01 place usage pointer.
procedure division returning place.
    set place to address of hidden.
end program finder.
