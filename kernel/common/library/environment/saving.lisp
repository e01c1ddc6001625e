;;; What save writes in a file of Common Lisp. source.lisp says what a noted form's key is.
;;;
;;; Each part of the file is planned as (name . form), in an order that can be loaded.

;; Gives the text, the names that are left out, and those of them that have no form at all in it.
;; `sources` is a list of (key . form).
(defun saved-text (functions variables sources)
  (let ((stream (make-string-output-stream)) (left-out nil) (begun nil))
    (flet ((write-form (form)
             (let ((text (form-text form)))
               (when text (format stream "~A~2%" text))
               text))
           (of-kind (kind)
             (loop for (key . form) in sources
                   when (eq (car key) kind) collect (cons (cadr key) form))))
      (loop for (nil . form) in (of-kind :package) do (write-form form))
      (unless (eq *package* (find-package "CL-USER"))
        (write-form (list 'in-package (package-name *package*))))
      (when (special-variables) (write-form (list 'declaim (cons 'special (special-variables)))))
      (loop for (name . form)
              in (append (sort (of-kind :type) #'< :key #'count-ancestors)
                         (of-kind :place)
                         (mapcar (lambda (name) (cons name (own-definition name))) functions)
                         ;; A defun that came after these has replaced them.
                         (remove-if (lambda (part) (member (car part) functions))
                                    (of-kind :operator))
                         (variable-parts variables (of-kind :variable)))
            unless (write-form form) do (push name left-out))
      ;; A variable whose value was left out at least starts again as it first did.
      (loop for (name definer nil . rest) in (of-kind :variable)
            when (and rest
                      (member name left-out)
                      (write-form (list* (setting-definer definer) name rest)))
              do (push name begun)))
    (list (get-output-stream-string stream) (reverse left-out) (set-difference left-out begun))))

(defun count-ancestors (part) (count-named-ancestors (car part)))

(defun special-variables ()
  (sort (|filter| (|oblist|)
                  (lambda (name) (and (|fluidp| name) (notany #'lower-case-p (string name)))))
        #'string<))

;; Those from a declaim, or from an image that is older than the noting of forms.
(defun unnoted-variables ()
  (let ((noted (mapcar #'cadar (|noted_sources|))))
    (reverse (set-difference (special-variables) noted))))

(defun variable-parts (assigned declared)
  (loop for name in (remove-duplicates (append (mapcar #'car declared) assigned (unnoted-variables))
                                       :from-end t)
        for (definer nil nil . documentation) = (cdr (assoc name declared))
        when (boundp name)
          collect (list* name (setting-definer definer) name (value-form (symbol-value name))
                         documentation)))

;; A defvar would not bring the value back to a world that has the variable already.
(defun setting-definer (definer)
  (case definer ((nil) 'setq) (defvar 'defparameter) (t definer)))

(defun value-form (value)
  (if (and (atom value) (constantp value)) value (list 'quote value)))
