;;; Pathnames: the parts of a file's name.
;;;
;;; The card is the only physical host. Its pathnames have :unspecific there, and no device. A
;;; logical pathname's host is a string. No name on the card can hold * or ?, so a string that does
;;; is a pattern, and nothing ever needs an escape.

(defvar *default-pathname-defaults*
  (new-instance '((pathname) host device directory name type version)
                :unspecific nil '(:absolute) nil nil nil))

;; On the card, the versions nil and :newest name the same file, and programs expect equal to agree.
;; It compares fields, so both are stored as nil, and this copy of the layout marks :newest.
(defvar *%layout-of-newest* '((pathname) host device directory name type version))

(defun new-pathname (host device directory name type version)
  (cond ((stringp host)
         (new-instance '((logical-pathname pathname) host device directory name type version)
                       host :unspecific directory name type version))
        ((eq version :newest)
         (new-instance *%layout-of-newest* :unspecific device directory name type nil))
        (t (new-instance '((pathname) host device directory name type version)
                         :unspecific device directory name type version))))

(defun path-host (pathname) (slot pathname 'pathname 1))

(defun path-device (pathname) (slot pathname 'pathname 2))

(defun path-directory (pathname) (slot pathname 'pathname 3))

(defun path-name (pathname) (slot pathname 'pathname 4))

(defun path-type (pathname) (slot pathname 'pathname 5))

(defun path-version (pathname)
  (if (eq (instance-kind pathname) *%layout-of-newest*) :newest (slot pathname 'pathname 6)))

(defun is-logical (x) (is-a x 'logical-pathname))

(defun pathnamep (x)
  "Whether x is a pathname."
  (is-a x 'pathname))

(defun pathname (file)
  "The pathname that a string spells, or that the stream of a file was opened with."
  (cond ((pathnamep file) file)
        ((stringp file) (parsed-pathname file nil))
        ((and (streamp file) (serve file :pathname nil)))
        (t (wrong-type file '(or pathname string file-stream)))))

;; With :case :common, upper case stands for the host's usual case, which on the card is lower.
(defun part-in-case (part case is-for-logical)
  (cond ((not (member case '(:local :common))) (wrong-type case '(member :local :common)))
        ((or (eq case :local) is-for-logical) part)
        ((consp part) (mapcar (lambda (step) (part-in-case step case nil)) part))
        ((not (stringp part)) part)
        ((string= part (string-upcase part)) (string-downcase part))
        ((string= part (string-downcase part)) (string-upcase part))
        (t part)))

(defun pathname-part (file reader case)
  (let ((pathname (pathname file)))
    (part-in-case (funcall reader pathname) case (is-logical pathname))))

(defun pathname-host (file &key (case :local))
  "The host of a logical pathname, or :unspecific for the card."
  (pathname-part file #'path-host case))

(defun pathname-device (file &key (case :local))
  "The device of a pathname, which means nothing on the card."
  (pathname-part file #'path-device case))

(defun pathname-directory (file &key (case :local))
  "The folders of a pathname, as a list that starts with :absolute or :relative, or nil."
  (pathname-part file #'path-directory case))

(defun pathname-name (file &key (case :local))
  "The name of a file, without its folders and its type."
  (pathname-part file #'path-name case))

(defun pathname-type (file &key (case :local))
  "What follows the last dot in the name of a file."
  (pathname-part file #'path-type case))

(defun pathname-version (file)
  "The version of a pathname. The card keeps only one of each file."
  (path-version (pathname file)))

(defun make-pathname (&key (host nil has-host) (device nil has-device)
                        (directory nil has-directory) (name nil has-name) (type nil has-type)
                        (version nil has-version) defaults (case :local))
  "A pathname with the given parts. The others come from :defaults, if there is one."
  (let* ((base (if defaults
                   (pathname defaults)
                   (new-pathname (path-host (pathname *default-pathname-defaults*))
                                 nil nil nil nil nil)))
         (host (if has-host (checked-host host) (path-host base))))
    (flet ((given (part) (part-in-case part case (stringp host)))
           (for-host (part) (if (stringp host) (upper-case-part part) part)))
      (new-pathname
       host
       (if has-device device (and (not (is-logical base)) (path-device base)))
       (for-host (if has-directory
                     (given (checked-directory directory))
                     (path-directory base)))
       (for-host (if has-name (given (checked-word name)) (path-name base)))
       (for-host (if has-type (given (checked-word type)) (path-type base)))
       (if has-version (checked-version version) (path-version base))))))

(defun checked-host (host)
  (if (member host '(nil :unspecific "") :test #'equal) :unspecific (defined-host host)))

(defun checked-word (word)
  (cond ((stringp word) (if (string= word "*") :wild (copy-seq word)))
        ((member word '(nil :wild :unspecific)) word)
        (t (wrong-type word '(or string (member nil :wild :unspecific))))))

(defun checked-version (version)
  (if (or (member version '(nil :wild :newest :unspecific)) (typep version '(integer 0)))
      version
      (wrong-type version '(or (integer 0) (member nil :wild :newest :unspecific)))))

(defun checked-directory (directory)
  (cond ((member directory '(nil :unspecific)) nil)
        ((eq directory :wild) (list :absolute :wild-inferiors))
        ((stringp directory) (list :absolute (checked-step directory)))
        ((and (consp directory) (member (car directory) '(:absolute :relative)))
         (cons (car directory) (mapcar #'checked-step (cdr directory))))
        (t (wrong-type directory '(or string (member nil :wild :unspecific)
                                   (cons (member :absolute :relative)))))))

(defun checked-step (step)
  (cond ((stringp step) (parsed-step (copy-seq step)))
        ((member step '(:wild :wild-inferiors :up :back)) step)
        (t (wrong-type step '(or string (member :wild :wild-inferiors :up :back))))))

(defun upper-case-part (part)
  (cond ((stringp part) (string-upcase part))
        ((consp part) (mapcar #'upper-case-part part))
        (t part)))

(defun merge-pathnames (file &optional (defaults *default-pathname-defaults*) (version :newest))
  "A pathname like that of the file, with what it lacks taken from the defaults."
  (merged-pathname file defaults version))

;; Programs of the first release may name a file by a symbol.
(defun merged-pathname (file defaults version)
  (when (and file (symbolp file)) (setq file (symbol-name file)))
  (let* ((base (pathname defaults))
         (own (if (stringp file) (parsed-pathname file (path-host base)) (pathname file)))
         ;; One that does not start at the top of the card can be on any host.
         (host (if (or (is-logical own) (|eqcar| (path-directory own) :absolute))
                   (path-host own)
                   (path-host base))))
    (flet ((for-host (part) (if (stringp host) (upper-case-part part) part)))
      (new-pathname host
                    (or (path-device own) (and (not (is-logical base)) (path-device base)))
                    (for-host (merged-directory (path-directory own) (path-directory base)))
                    (for-host (or (path-name own) (path-name base)))
                    (for-host (or (path-type own) (path-type base)))
                    (or (path-version own)
                        (and (not (path-name own)) (path-version base))
                        version)))))

(defun merged-directory (own base)
  (cond ((null own) base)
        ((and base (eq (car own) :relative))
         (let ((steps (|reverse| base)))
           (dolist (step (cdr own) (|reverse| steps))
             (setq steps (if (and (eq step :back) (or (stringp (car steps)) (eq (car steps) :wild)))
                             (cdr steps)
                             (cons step steps))))))
        (t own)))

(defun user-homedir-pathname (&optional host)
  "The top of the card."
  (new-pathname nil nil (list :absolute) nil nil nil))
