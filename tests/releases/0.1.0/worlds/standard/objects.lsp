% Every kind of object and of definition that Standard Lisp has.

(setq constants (list nil t !$eof!$)
      integers [0 -1 63 64 1152921504606846975 -1152921504606846976]
      big_integers (list (expt 2 60) (minus (expt 2 64)) (expt 7 100))
      floats (list (quotient 1.0 3) -2.5 1.0e300 5.0e-324 (times 1.0e308 10))
      strings (list "" "naïve ""λ"" 😀" (concat "two" !$eol!$ "lines"))
      symbols (list 'plain '!Mixed!-Case 'café (intern "") (intern "12"))
      vectors (list (vector) (mkvect 2) [1 [2 (3)] "four"])
      dotted '(a (b . c) . d))

% Sharing and cycles.
(setq shared (let ((part (list 1))) (cons part part))
      ring (list 'a 'b 'c)
      knot (vector 1 nil))
(rplacd (cddr ring) ring)
(putv knot 1 knot)

% Symbols outside the table.
(setq nameless (gensym) named (gensym) removed 'lonely)
(tostring named)
(remob removed)
(put nameless 'colour 'red)
(set nameless 5)
(fluid (list named))
(putd named 'expr '(lambda (x) (list 'hidden x)))

% Tables, each with a key that has been removed.
(setq by_identity (mkhash) by_value (mkhash 4 'equal) empty_table (mkhash))
(dolist (key (list 'gone shared 'name 7 2.5 (expt 3 50) nameless by_value))
  (puthash key by_identity (hashcount by_identity)))
(dolist (key (list 'gone "text" '(1 "two" (3.0)) [1 2] (expt 3 50) nil))
  (puthash key by_value (hashcount by_value)))
(remhash 'gone by_identity)
(remhash 'gone by_value)

(setq input (stringstream "unread") output (openstring))

% Declarations, properties and flags.
(fluid '(depth))
(global '(score))
(setq score 10)
(flag '(cat dog) 'pet)
(put 'cat 'legs 4)
(put 'car 'inverse 'cons)
(put nil 'note "on nil")

% Functions of each kind.
(de double (n) (times 2 n))
(de parameters (a &optional b &rest c) (list a b c))
(de dotted_parameters (a . b) (list a b))
(de lone_parameter all all)
(de scaled (n) (times n scale))
(de count_down (n) (if (zerop n) 'done (count_down (sub1 n))))
(df words (forms) forms)
(dm swap (form) `(quote ,(reverse (cadr form))))
(putd 'other_words '(flambda (forms) (reverse forms)))
(putd 'first_form '(mlambda (form) (cadr form)))
(count_down 10)

(setq !*lexical t)
(de lexical_scaled (scale) (errorset '(scaled 1) nil nil))
(de lexical_depth (depth) (eval 'depth))
(de adder (n) (lambda (x) (plus x n)))
(setq !*lexical nil)

% Closures: of a value, of a shared variable, with a name, and of a prog that has ended.
(setq add_two (adder 2) plain_function (lambda (x) (list x x)))
(let ((count 10))
  (setq up (lambda () (setq count (add1 count)))
        peek (lambda () count)))
(putd 'add_five 'expr (adder 5))
(setq leaver
      (prog (n)
        (setq n 1)
        (return (lambda (how) (cond ((eq how 'go) (go end)) ((eq how 'return) (return 0)) (t n))))
       end))

% Built-ins as values, under other names, replaced and removed.
(setq primitive (cdr (getd 'car)) expander (cdr (getd '!`)))
(movd 'car 'head)
(movd 'reverse 'backwards)
(movd 'when 'provided)
(movd 'cond 'choose)
(de lastcar (items) 'mine)
(remd 'gcdn)

% Traced: a function, a macro, a fexpr and a built-in.
(de watched (x) (add1 x))
(dm watched_macro (form) (cadr form))
(df watched_fexpr (forms) forms)
(trace '(watched watched_macro watched_fexpr isqrt))

(charmacro '!^ (lambda () (list 'double (read))))
