;;; Package-inferred systems. If "game" is one, then "game/maps" is the file maps.lisp beside its
;;; .asd file, and depends on the systems named like the packages that its defpackage mentions.

;; A list of (package-name . system-name), for those that differ.
(defvar *%package-systems* nil)

(defun asdf:register-system-packages (system packages)
  "Says which system defines some packages, for package-inferred systems that use them."
  (dolist (package (uiop:ensure-list packages))
    (push (cons (string package) (asdf:coerce-name system)) *%package-systems*)))

(defun is-inferred-name (name)
  (is-a (asdf:registered-system (asdf:primary-system-name name)) 'asdf:package-inferred-system))

(defun inferred-system (name)
  (when (is-inferred-name name)
    (let* ((primary (asdf:registered-system (asdf:primary-system-name name)))
           (folder (asdf:component-pathname primary))
           (within (subseq name (1+ (position #\/ name))))
           (file (probe-file (uiop:subpathname folder within :type "lisp"))))
      (and file
           (define-system name
                          `(:pathname ,folder :components ((:file ,within))
                            :depends-on ,(systems-for-definition (uiop:read-file-form file)))
                          (asdf:system-source-file primary))))))

(defun systems-for-definition (definition)
  (loop for (option . arguments) in (remove-if-not #'consp (cddr definition))
        append (loop for package in (case option
                                      ((:use :mix :reexport :use-reexport :mix-reexport) arguments)
                                      ((:import-from :shadowing-import-from) (list (car arguments)))
                                      (:local-nicknames (mapcar #'second arguments)))
                     unless (member package '("CL" "COMMON-LISP" "SCUTE" "MOP" "GRAY")
                                    :test #'string=)
                       collect (or (cdr (assoc package *%package-systems* :test #'string=))
                                   (string-downcase package)))))
