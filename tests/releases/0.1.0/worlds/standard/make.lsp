% A world that has never used Common Lisp.

(load "objects.lsp")
(load "examples.lsp")
(load "macros.lsp")

(de greet ()
  (setq greeted (double 21)))

(print!-precision 12)
(preserve 'greet)
