% Runs the random programs of either dialect.

(setq shows_errors t turns 0 interrupted 0)

(de attempt (form)
  (let!* ((emsg!* nil) (turns_before turns) (result (errorset form shows_errors shows_errors)))
    (unless (eq turns turns_before) (setq interrupted (add1 interrupted)))
    (or result (list 'fails emsg!*))))

(de output_of (file)
  (let ((!*lexical nil) (shows_errors nil) (interrupted 0) (output (openstring)))
    (wrs output)
    (load file)
    (wrs nil)
    (cons (streamstring output) interrupted)))

(de one_by_one (files) (mapcar files 'output_of))

% The witness takes a turn in every round, which shows that the others were switched.
(de all_at_once (files)
  (let ((witness (spawn (lambda () (while t (setq turns (add1 turns)) (yield))))))
    (prog1 (mapcar (mapcar files (lambda (file) (spawn 'output_of file))) 'await)
           (kill witness))))

(de on_note () nil)
