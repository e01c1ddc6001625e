% Locks. The rest of tasks is in Rust.

%% (withlock lock form...)
%% Runs the forms while no other task is inside a withlock of the same lock.
%% (let ((lock (mklock))) (withlock lock (withlock lock 'again))) => again
(dm withlock (form)
  (operands form 1 nil)
  (let ((held (temporary)))
    `(let ((,held (locks_held)))
       (unwind!-protect (progn (acquire_lock ,(cadr form)) nil ,@(cddr form))
         (release_locks ,held)))))
