           DISPLAY 'HELLO'.
