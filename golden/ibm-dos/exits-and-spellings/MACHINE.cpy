           IBM-360-F30.
