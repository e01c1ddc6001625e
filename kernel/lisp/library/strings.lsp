% Printing to a string.

%% (outputstring form...)
%% Runs the forms, and gives what they print as a string.
%% (outputstring (princ "a") (princ 1)) => "a1"
(dm outputstring (form)
  (let ((stream (temporary)) (previous (temporary)))
    `(let!* ((,stream (openstring)) (,previous (wrs ,stream)))
       (unwind!-protect (progn ,@(operands form 0 nil)) (wrs ,previous))
       (streamstring ,stream))))
