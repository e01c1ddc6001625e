% A world whose prompt speaks Common Lisp.

(load "objects.lisp")
(load "types.lisp")
(load "functions.lisp")
(load "examples.lisp")
(load "control.lisp")
(load "loops.lisp")
(load "places.lisp")
(load "definitions.lisp")

(common!-lisp)
(preserve '!G!R!E!E!T)
