% Writes the file "names", with a line for each: its kind, itself and its usage.

(setq !*lexical t)

(de survey_usage (name)
  (movd name 'survey_copy)
  (car (stringsplit (outputstring (help 'survey_copy)) (tostring !$eol!$))))

(de survey_definition (name)
  (let ((kind (cdr (assoc (car (getd name))
                          '((expr . function) (subr . function) (macro . macro) (fsubr . special))))))
    (printf "%w%w%w%w%w%n" kind tab name tab (survey_usage name))))

(de survey_each (names)
  (wrs (open "names" 'output))
  (dolist (name names)
    (when (getd name) (survey_definition name))
    (when (boundp name) (printf "variable%w%w%n" tab name)))
  (close (wrs nil)))

(de survey_table ()
  (survey_each (oblist)))

(de survey_held ()
  (survey_each (mapcar (vector2list held) 'car)))
