% The Logo commands that are written with the others.

%% (withturtle turtle form...)
%% Runs the forms with that turtle, and then goes back to the present one.
%% (let ((new (mkturtle))) (withturtle new (home) (fd 30) (prog1 (xcor) (removeturtle new)))) => 30.0
(dm withturtle (form)
  (operands form 1 nil)
  (let ((before (temporary)))
    `(let ((,before (thisturtle)))
       (unwind!-protect (progn (setturtle ,(cadr form)) ,@(cddr form))
         (resume_turtle ,before)))))

%% (filled form...)
%% Runs the forms, and fills the shape that the turtle traces meanwhile.
%% (filled (repeat 3 (fd 50) (lt 120))) => nil
(dm filled (form)
  `(progn (beginfill) ,@(operands form 0 nil) (endfill)))

%% Writes on the picture, starting at the turtle. The size is as for drawtext.
%% (label "here") => nil
(de label (value &optional size)
  (drawtext value (or size 1) 'left 'bottom)
  nil)
