% Stops the programs a few safe points after a note, which is in the thick of their own code.

(setq notes (mkqueue) is_wanted nil stops 0)
(switchstress 1)

(de on_note ()
  (when is_wanted
    (setq is_wanted nil)
    (send notes t)))

(de is_alive (task) (memq task (tasks)))

% Gives nil if the task ends first.
(de catch_up_with (task)
  (setq is_wanted t)
  (while (and (is_alive task) (not (receive notes 20))))
  (dotimes (turn (remainder (setq stops (add1 stops)) 7)) (yield))
  (is_alive task))

% Each go at a file gets further than the last before it is killed.
(de kill_repeatedly (files)
  (dolist (file files)
    (dotimes (go 4)
      (let ((task (spawn 'output_of file)))
        (dotimes (count (add1 go)) (catch_up_with task))
        (kill task)
        (await task)))))

(de break_repeatedly (files)
  (let ((task (spawn 'one_by_one files)))
    (while (catch_up_with task) (break task))
    (setq results (await task))
    (break "all done")))
