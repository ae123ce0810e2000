identification division.
program-id. demo.
data division.
working-storage section.
01 first-word pic x(4) value "none".
01 second-word pic x(2).
01 short-options pic x(20) value "ab:c::".
01 long-options.
   02 long-option occurs 3.
      03 option-name pic x(25).
      03 has-value pic 9.
      03 flag-address usage pointer value null.
      03 option-key pic x(4).
01 long-index pic 99.
01 long-only pic 9 value 0.
01 found-key pic x(4).
01 found-value pic x(6).
01 outcome binary-long.
procedure division chaining first-word second-word.
    display "[" first-word "][" second-word "]"
    move "alpha" to option-name(1) move 0 to has-value(1) move "A" to option-key(1)
    move "beta" to option-name(2) move 1 to has-value(2) move "B" to option-key(2)
    move "best" to option-name(3) move 2 to has-value(3) move "C" to option-key(3)
    perform forever
        move "------" to found-value
        move 99 to long-index
        call "CBL_GC_GETOPT" using short-options long-options long-index long-only found-key found-value
            returning outcome
        if outcome = -1 exit perform end-if
        inspect found-value replacing all low-value by "."
        display outcome " [" found-key "] [" found-value "] " long-index
    end-perform
    stop run.
