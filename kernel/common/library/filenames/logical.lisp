;;; Logical pathnames, such as GAMES:MAPS;CAVE.TXT, and the rules that turn them into the card's.

;; A list of (host translation...).
(defvar *%logical-hosts* nil)

(defun logical-host-entry (name) (|assoc| (|stringupcase| name) *%logical-hosts*))

(defun known-host (name) (car (logical-host-entry name)))

(defun defined-host (name)
  (or (and (stringp name) (known-host name))
      (error 'simple-type-error :datum name :expected-type '(and string (satisfies known-host))
                                :format-control "~S is not a logical host"
                                :format-arguments (list name))))

(defun is-logical-word (text)
  (and (plusp (length text))
       (every (lambda (character) (or (alphanumericp character) (find character "-*"))) text)))

(defun parsed-logical-pathname (host text)
  (let* ((pieces (|stringsplit| (string-upcase text) ";"))
         (is-relative (and (cdr pieces) (equal (car pieces) "")))
         (file (|stringsplit| (or (car (last pieces)) "") ".")))
    (flet ((word (piece)
             (if (is-logical-word piece)
                 (parsed-step piece)
                 (error 'simple-parse-error
                        :format-control "~S cannot be part of the logical pathname ~A:~A"
                        :format-arguments (list piece host text)))))
      (destructuring-bind (&optional (name "") type version &rest more) file
        (new-pathname host nil
                      (cons (if is-relative :relative :absolute)
                            (mapcar #'word (butlast (if is-relative (cdr pieces) pieces))))
                      (and (string/= name "") (word name))
                      (and type (word type))
                      (cond (more (word (|stringjoin| (cddr file) ".")))
                            ((null version) nil)
                            ((string= version "*") :wild)
                            ((string= version "NEWEST") :newest)
                            (t (parse-integer version))))))))

(defun logical-pathname (file)
  "The logical pathname that a string spells, or that a stream was opened with."
  (let ((pathname (handler-case (pathname file) (parse-error () nil))))
    (if (is-logical pathname)
        pathname
        (error 'simple-type-error
               :datum file
               :expected-type (if (or (stringp file) (streamp file))
                                  'logical-pathname
                                  '(or logical-pathname string stream))
               :format-control "~S does not name a logical pathname"
               :format-arguments (list file)))))

(defun logical-pathname-translations (host)
  "The rules of a logical host, each a list of two patterns. Setting them defines the host."
  (cdr (logical-host-entry (defined-host host))))

(defun (setf logical-pathname-translations) (translations host)
  (unless (and (stringp host) (is-logical-word host))
    (expected "the name of a logical host" host))
  (unless (known-host host)
    (push (list (string-upcase host)) *%logical-hosts*))
  (rplacd (logical-host-entry host)
          (mapcar (lambda (rule)
                    (destructuring-bind (from to &rest more) rule
                      (list* (if (stringp from) (parsed-pathname from (known-host host)) from)
                             (pathname to)
                             more)))
                  translations))
  translations)

(defun load-logical-pathname-translations (host)
  "Defines a logical host that is not yet known, from the list in systems/HOST.translations."
  (unless (known-host host)
    (with-open-file (stream (format nil "/systems/~(~A~).translations" host))
      (setf (logical-pathname-translations host) (read stream)))
    t))

(defun translate-logical-pathname (file &key)
  "The pathname on the card that a logical pathname stands for."
  (let ((pathname (pathname file)))
    ;; A longer chain of rules is taken for a circle.
    (dotimes (count 100 (file-failure pathname "the translations of ~A go round in a circle" file))
      (unless (is-logical pathname) (return pathname))
      (let ((rule (assoc pathname (logical-pathname-translations (path-host pathname))
                         :test #'pathname-match-p)))
        (unless rule (file-failure pathname "there is no translation for ~A" pathname))
        (setq pathname (translate-pathname pathname (first rule) (second rule)))))))
