% Stepping. The rest of the debugger is in Rust.

%% (step [form])
%% Evaluates a form, and opens the debugger before each form within it and within the functions
%% that it calls. There, (step) or Enter alone takes one step.
%% (step (plus 1 (times 2 3)))
(dm step (form)
  (if (operands form 0 1) `(step_through ',(cadr form)) `(step_once)))
