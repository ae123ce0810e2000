identification division.
function-id. twice is prototype.
data division.
linkage section.
01 n binary-long.
01 r pic s9(5)v9.
procedure division using n returning r.
end function twice.

identification division.
function-id. next-ticket.
data division.
working-storage section.
01 issued pic 99 value 0.
linkage section.
01 ticket pic 99.
procedure division returning ticket.
    add 1 to issued giving issued ticket
    move 7 to return-code
    exit function.
end function next-ticket.

identification division.
program-id. demo.
environment division.
configuration section.
repository.
    function next-ticket
    function twice
    function stars as "star-first"
    function backwards
    function fib
    function greeting
    function all intrinsic.
data division.
working-storage section.
01 word pic x(6) value "abcdef".
01 k binary-long value 4.
01 small pic 99 value 21.
01 t. 02 cell pic 99 occurs 3 indexed by i.
procedure division.
    display twice(3) " " twice(k) " " twice(k + 1) " " twice(small) " " twice(twice(1) 9)
    display stars("hello") "|" stars(word(2:2)) "|" stars(trim("  a b ")) "|" word
    display stars(word)(2:2) " " max(twice(1) twice(2)) " " word
    display backwards("stressed") " " fib(10) " " fib(small - 20)
    display greeting("Ann") greeting("Bo", "Hi") greeting("Cy" omitted)

    *> A function is called only where its value is needed, and each time that it is.
    if k = 4 or next-ticket = 1 display "or " next-ticket end-if
    if k = 5 and next-ticket = 2 continue else display "and " next-ticket end-if
    if k = 5 or next-ticket = 3 display "both " next-ticket end-if
    perform until next-ticket > 6 display "round" end-perform
    evaluate true
        when next-ticket = 1 display "no"
        when next-ticket = 9
        when next-ticket = 10 display "when " next-ticket
        when next-ticket = 11 display "no"
    end-evaluate
    perform varying small from next-ticket by next-ticket until small > 30 display small end-perform
    move "001500" to t
    set i to 1
    search cell when cell(i) = next-ticket set small to i display "found " small end-search
    display return-code
    goback.
end program demo.
