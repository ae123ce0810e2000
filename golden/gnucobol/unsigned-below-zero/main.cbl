identification division.
program-id. below.
data division.
working-storage section.
01 small pic 99 comp-5.
01 word binary-long unsigned.
01 huge binary-double unsigned.
01 three pic 99 comp-3 value 3.
01 minus-three binary-long value -3.
01 long-three pic 9(12) value 3.
procedure division.
    subtract 3 from small word huge perform show
    subtract three from small word huge perform show
    add minus-three to small word huge perform show
    subtract long-three from small word huge perform show
    subtract three three from small word huge perform show
    subtract three from small rounded perform show
    compute small = small - three perform show
    stop run.
show.
    display small " " word " " huge
    move 0 to small word huge.
