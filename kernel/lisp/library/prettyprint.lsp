% Printing code as a person would lay it out.
%
% A form that fits on the rest of its line goes there. Otherwise its operator decides: the
% body of a definition or a loop is indented, and the arguments of a call are lined up.
% `closers` is the number of brackets that will follow a form directly.

%% Prints a form on lines of its own, indented to show its structure.
%% (prettyprint '(de double (n) (times 2 n))) => nil
(de prettyprint (form)
  (unless (zerop (posn)) (terpri))
  (lay_out form 0)
  (terpri))

% The mark that a form such as (quote x) is written with, or nil.
(de abbreviation (form)
  (and (pairp form) (pairp (cdr form)) (null (cddr form))
       (let ((entry (atsoc (car form) '((quote . "'") (!` . "`") (!, . ",") (!,!@ . ",@")))))
         (and entry (cdr entry)))))

% Marks such as + and <= read back without an escape.
(de atom_text (x)
  (if (memq x '(+ - * / < > = <= >= &)) (tostring x) (bldmsg "%p" x)))

% What is left of `room` once the form is printed on one line. It gives up below zero.
(de room_after (form room)
  (cond ((minusp room) room)
        ((atom form) (difference room (stringlength (atom_text form))))
        ((abbreviation form)
         (room_after (cadr form) (difference room (lengthc (abbreviation form)))))
        (t (while (and (pairp form) (geq room 0))
             (setq room (room_after (car form) (sub1 room)) form (cdr form)))
           (sub1 (if form (room_after form (difference room 3)) room)))))

(de fits (form closers)
  (let ((width (if (zerop (linelength)) 80 (linelength))))
    (geq (room_after form (difference width (posn) closers)) 0)))

% How many operands stay beside the operator when the rest are a body, or nil for a call.
(de header_size (operator)
  (cond ((memq operator '(de df dm do do!* expr fexpr macro)) 2)
        ((memq operator '(lambda prog let let!* when unless while dolist dotimes catch
                          unwind!-protect for repeat case withturtle))
         1)
        ((memq operator '(progn forever)) 0)))

% Whether a form reads better on several lines, however short it is.
(de is_tall (form)
  (and (pairp form)
       (cond ((memq (car form) '(de df dm prog)) (greaterp (length form) 3))
             ((eq (car form) 'cond) (greaterp (length form) 2))
             ((memq (car form) '(do do!*)) t)
             ((header_size (car form))
              (greaterp (length form) (plus 2 (header_size (car form))))))))

(de has_tall_part (form)
  (and (pairp form)
       (not (eq (car form) 'quote))
       (or (is_tall form)
           (while (pairp form)
             (when (has_tall_part (car form)) (return t))
             (setq form (cdr form))))))

% Whether a form is only a row of atoms.
(de is_flat (form)
  (and (not (header_size (car form)))
       (progn (while (and (pairp form) (atom (car form))) (setq form (cdr form)))
              (atom form))))

(de new_line (column)
  (terpri)
  (spaces column))

(de lay_out (form closers)
  (cond ((atom form) (write_text (atom_text form)))
        ((abbreviation form)
         (write_text (abbreviation form))
         (if (eq (car form) 'quote)
             (lay_out_data (cadr form) closers)
             (lay_out (cadr form) closers)))
        ((or (is_flat form) (and (fits form closers) (not (has_tall_part form))))
         (lay_out_data form closers))
        (t (lay_out_code form (posn) (add1 closers)))))

% Fills each line with as many items as fit.
(de lay_out_data (form closers)
  (if (or (atom form) (abbreviation form))
      (lay_out form closers)
      (let ((column (add1 (posn))))
        (write_text "(")
        (while (pairp form)
          (lay_out_data (car form) (if (cdr form) 0 (add1 closers)))
          (when (and (eq (car form) '&) (pairp (cdr form)) (memq (cadr form) '(optional rest)))
            (write_text (tostring (car (setq form (cdr form))))))
          (setq form (cdr form))
          (when (pairp form)
            (if (fits (car form) (if (cdr form) 1 (plus 2 closers)))
                (write_text " ")
                (new_line column))))
        (end_list form))))

(de end_list (tail)
  (when tail
    (write_text " . ")
    (write_text (atom_text tail)))
  (write_text ")"))

(de lay_out_code (form start closers)
  (let!* ((operator (car form))
          (header (header_size operator))
          (is_call (and (not header) (symbolp operator) (lessp (plus start (lengthc operator)) 40)))
          (beside (or header (if is_call 1 0)))
          (column (if header (plus start 2) (add1 start))))
    (write_text "(")
    (lay_out operator (if (cdr form) 0 closers))
    (when is_call (setq column (add1 (posn))))
    (do ((rest (cdr form) (cdr rest)) (position 1 (add1 position)))
        ((atom rest) (end_list rest))
      (cond ((and (memq operator '(do do!*)) (eq position 2))
             (new_line (plus start 2 (lengthc operator))))
            ((leq position beside) (write_text " "))
            % A value stays beside its variable.
            ((and (memq operator '(setq psetq)) (evenp position)) (write_text " "))
            ((and (eq operator 'prog) (atom (car rest))) (new_line (sub1 column)))
            (t (new_line column)))
      (if (and header (eq position beside) (null (car rest)))
          (write_text "()")
          (lay_out (car rest) (if (cdr rest) 0 closers))))))
