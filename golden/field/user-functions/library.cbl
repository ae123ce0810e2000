identification division.
function-id. twice.
data division.
linkage section.
01 n binary-long.
01 r pic s9(5)v9.
procedure division using n returning r.
    compute r = n * 2.
end function twice.

identification division.
function-id. starred as "star-first".
data division.
linkage section.
01 given pic x any length.
01 r pic x(4).
procedure division using given returning r.
    move given to r
    move "*" to given(1:1).
end function starred.

identification division.
function-id. backwards.
data division.
linkage section.
01 given pic x any length.
01 r pic x(10).
procedure division using given returning r.
    if function length(given) = 1
        move given to r
    else
        string function backwards(function concatenate(given(2:))) delimited space
            given(1:1) delimited size into r
    end-if.
end function backwards.

identification division.
function-id. fib.
data division.
linkage section.
01 n pic 99.
01 r pic 999.
procedure division using by value n returning r.
    if n < 2 move n to r else compute r = function fib(n - 1) + function fib(n - 2) end-if
    move 0 to n.
end function fib.

identification division.
function-id. greeting.
data division.
linkage section.
01 who pic x(4).
01 how pic x any length.
01 r.
   02 said pic x(10).
   02 filler pic x value "|".
procedure division using who optional how returning r.
    if how is omitted
        string "Hello " who delimited size into said
    else
        string how " " who delimited size into said
    end-if.
end function greeting.
