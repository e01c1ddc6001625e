% What every other file here is written with. A runner starts a cold world, loads this, sets
% !*comp, perhaps calls stress, loads one topic, and expects (verdict) to give passed.
%
%   (is form value)        the form gives the value, which is not evaluated
%   (fails form "words")   it is an error, with those words in its message
%   (prints form "text")   it prints exactly that
%   (heavy form...)        runs the forms, unless the collector is under stress

% Lexical, so that the form under test sees none of the harness's variables.
(setq !*lexical t)

(setq checks_made 0 checks_failed 0 stress_period 0)

(de stress (period)
  (gcstress (setq stress_period period)))

% The form becomes a function, because one typed at the prompt is not worth compiling.
(de attempt (form)
  (putd 'under_test 'expr (list 'lambda nil form))
  (errorset '(under_test) nil nil))

(de judge (is_right form wanted outcome)
  (setq checks_made (add1 checks_made))
  (unless is_right
    (setq checks_failed (add1 checks_failed))
    (wrs nil)
    (printf "FAILED %p%n  wanted %p%n" form wanted)
    (if outcome (printf "  got %p%n" (car outcome)) (printf "  error %w%n" emsg!*))))

(de check_value (form wanted)
  (let ((outcome (attempt form)))
    (judge (equal outcome (list wanted)) form wanted outcome)))

(df is (check)
  (apply 'check_value check))

(df prints (check)
  (check_value (list 'outputstring (car check)) (cadr check)))

(df fails (check)
  (let ((outcome (attempt (car check))) (words (cadr check)))
    (judge (and (null outcome) (stringsearch words (tostring emsg!*)))
           (car check) (list 'error words) outcome)))

(df heavy (forms)
  (when (zerop stress_period) (evlis forms)))

(de verdict ()
  (if (and (zerop checks_failed) (greaterp checks_made 0)) 'passed 'failed))

(setq !*lexical nil)
