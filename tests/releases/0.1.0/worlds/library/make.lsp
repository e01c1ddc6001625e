% An empty world that speaks Common Lisp. Its questions call each function of that dialect.

(common!-lisp)
(preserve)
