identification division.
program-id. demo.
environment division.
configuration section.
repository. program measure as "sizes".
data division.
working-storage section.
01 money typedef pic s9(3)v99 comp-3.
01 pair is typedef.
   05 tag pic x value "q".
   05 amount pic s9(3)v99 comp-3 value 1.5.
      88 is-usual value 1.5.
01 ledger.
   05 first-pair usage pair.
   05 others type pair occurs 2.
   05 closing pic x value "!".
01 model. 05 tag pic x value "q". 05 amount pic 9v9.
01 spare same as model.
01 fee usage money value 2.25.
01 word pic x(6) value "abcdef".
01 n pic 9 value 3.
01 stage usage program-pointer.
01 nothing-yet usage procedure-pointer.
01 ratio usage float-long value 2.5.
01 mixed. 02 letters pic xx value "ab". 02 digits pic 99 value 12.
procedure division.
    move 2 to amount of others(2)
    display length of ledger " " amount of first-pair " " amount of others(2) " " tag of spare closing fee
    if is-usual of first-pair and not is-usual of others(2) display "conditions" end-if

    set nothing-yet to entry "absent"
    if nothing-yet = null display "null" end-if
    set stage to entry "shout"
    call stage using word(2:n)
    call "shout" using by content word(1:n)
    call "shout" using by content function trim("  trimmed ")
    call "relay" using word
    display word

    call measure using word n omitted returning omitted
    display return-code
    call "sizes" using word(1:n)
    display return-code
    call "absent" using omitted function trim(word) on exception continue end-call
    call "halve" using by value ratio

    move "zz99" to mixed
    initialise mixed alphanumeric to value
    display letters space & "&" & zero
    move 0 to n
    inspect word tallying n for all characters
    display n " " b"101" " " bx"1f"
    call "C$SLEEP" using "0"
    display function locale-date(20130927) " " function locale-time(130405) " "
        function locale-time-from-seconds(3700) " [" function locale-date(20131327) "] " function module-id
    display function formatted-date("YYYYWwwD", 150000) " " function formatted-time("hh:mm:ss.ss", 3700.5) " "
        function formatted-datetime("YYYYDDDThhmmssZ", 150000, 3700, 120) " "
        function formatted-time("hhmmss+hhmm", 3700, -300) " [" function formatted-date("YYYYMMDD", 0) "]"
    display function formatted-current-date("YYYY-MM-DDThh:mm:ss")
    compute ratio = function fraction-part(-1.25) * 4
    if ratio = -1 display "fraction" end-if
    stop run with error status.
end program demo.
