% Writing definitions as source.
%
% The name of the file says which dialect it is in, as it does for load. Common Lisp's
% library/saving.lisp makes the text for that one, and source.lsp for Standard Lisp.

%% Writes, as source that load can read, what was defined or given a value by setq, at the prompt
%% or in that same file. A .lisp file gets Common Lisp's definitions, and any other Standard Lisp's.
%% It lists the names, and says which it left out. Only preserve keeps properties, tables and
%% closures.
%% (save "mine.lsp")
(de save (file)
  (let!* ((is_for_common (is_common_file file))
          (functions (names_to_save definitions!* (function getd) file))
          (variables (names_to_save assignments!* (function boundp) file))
          (sources (sources_to_save file))
          (noted (mapcar sources (function cadar)))
          (own (filter functions (lambda (name) (eq (is_common name) is_for_common))))
          (foreign (append (without own functions) (and (not is_for_common) noted)))
          (result (if is_for_common
                      (common_text own variables sources)
                      (standard_text own variables)))
          (unwritable (cadr result))
          (absent (append foreign (caddr result))))
    (keep_what_would_be_lost file absent)
    (replace_file file (car result))
    (disown file absent)
    (report_left_out foreign
                     (if is_for_common
                         "Save these of Standard Lisp's in a .lsp file"
                         "Save these of Common Lisp's in a .lisp file"))
    (report_left_out unwritable "Only preserve can keep these")
    (without (append foreign unwritable) (append functions (append noted variables)))))

% The names that are not among the unwanted, each once.
(de without (unwanted names)
  (let ((seen (mkhash)))
    (dolist (name unwanted) (puthash name seen t))
    (filter names (lambda (name) (and (not (gethash name seen)) (puthash name seen t))))))

(de report_left_out (names advice)
  (when names
    (unless (zerop (posn)) (terpri))
    (printf "Not everything was saved. %w: %w%n" advice (stringjoin (without nil names) " "))))

(de replace_file (file text)
  (let!* ((stream (open file 'output)) (previous (wrs stream)))
    (unwind!-protect (write_text text) (wrs previous))
    (close stream)
    (unless (has_been_saved file) (put 'save 'files (cons file (get 'save 'files))))))

(de has_been_saved (file)
  (filter (get 'save 'files) (lambda (other) (is_same_file other file))))

% Copies the old file, if it has definitions that the new one will not.
(de keep_what_would_be_lost (file absent)
  (let ((loaded (names_from file)))
    (cond ((lessp (length (without absent loaded)) (length loaded))
           (keep_a_copy file "has what cannot be saved"))
          ((not (or loaded (has_been_saved file))) (keep_a_copy file "had not been loaded")))))

% Names that are no longer in their file count as typed, so that it is not copied for them again.
(de disown (file names)
  (dolist (origins (list definitions!* assignments!*))
    (dolist (name names)
      (when (is_same_file (gethash name origins) file) (puthash name origins nil))))
  (dolist (entry (noted_sources))
    (when (and (memq (cadar entry) names) (is_same_file (cddr entry) file))
      (rplacd (cdr entry) nil))))

(de is_same_file (a b)
  (and a (equal (stringdowncase a) (stringdowncase b))))

% Each origin is (name . file), and has nil for the prompt.
(de names_from (file)
  (let ((origins (append (hashcontents definitions!*) (hashcontents assignments!*))))
    (dolist (entry (noted_sources))
      (setq origins (cons (cons (cadar entry) (cddr entry)) origins)))
    (without nil (mapcar (filter origins (lambda (origin) (is_same_file (cdr origin) file)))
                         (function car)))))

(de belongs_in (origin file)
  (or (null origin) (is_same_file origin file)))

(de names_to_save (origins exists file)
  (mapcan (hashcontents origins)
          (lambda (entry)
            (and (funcall exists (car entry)) (belongs_in (cdr entry) file) (list (car entry))))))

% Common Lisp calls this for a form such as defstruct. The form is saved in place of the functions
% that it defines. Its key is (kind name detail...).
(de note_source (key form functions)
  (dolist (name functions) (remhash name definitions!*))
  (puthash key
           (or (get 'save 'sources) (put 'save 'sources (mkhash 0 'equal)))
           (cons form (file_being_loaded))))

% Common Lisp calls this for a generic function, which its methods' forms will bring back.
(de forget_origin (name) (remhash name definitions!*))

% A list of (key form . file).
(de noted_sources ()
  (and (get 'save 'sources) (hashcontents (get 'save 'sources))))

% A list of (key . form).
(de sources_to_save (file)
  (mapcan (noted_sources)
          (lambda (entry)
            (and (belongs_in (cddr entry) file) (list (cons (car entry) (cadr entry)))))))
