// Has EU DSS sign and validate XAdES and ASiC files.
//   DssXml sign ROOT KEYSTORE TSA FILE...   each FILE is named ANYTHING-FORM-LEVEL.ENDING
//   DssXml validate ROOT TIME FILE...       prints the level and the indication of each
//   DssXml time ROOT CRL FOLDER             validates the folder twice, and prints the seconds of the second pass
import eu.europa.esig.dss.alert.SilentOnStatusAlert;
import eu.europa.esig.dss.asic.cades.ASiCWithCAdESSignatureParameters;
import eu.europa.esig.dss.asic.cades.signature.ASiCWithCAdESService;
import eu.europa.esig.dss.asic.xades.ASiCWithXAdESSignatureParameters;
import eu.europa.esig.dss.asic.xades.signature.ASiCWithXAdESService;
import eu.europa.esig.dss.enumerations.*;
import eu.europa.esig.dss.model.*;
import eu.europa.esig.dss.service.crl.OnlineCRLSource;
import eu.europa.esig.dss.service.tsp.OnlineTSPSource;
import eu.europa.esig.dss.signature.*;
import eu.europa.esig.dss.simplereport.SimpleReport;
import eu.europa.esig.dss.spi.DSSUtils;
import eu.europa.esig.dss.spi.validation.CommonCertificateVerifier;
import eu.europa.esig.dss.spi.x509.CommonTrustedCertificateSource;
import eu.europa.esig.dss.spi.x509.revocation.crl.ExternalResourcesCRLSource;
import eu.europa.esig.dss.token.Pkcs12SignatureToken;
import eu.europa.esig.dss.validation.SignedDocumentValidator;
import eu.europa.esig.dss.xades.XAdESSignatureParameters;
import eu.europa.esig.dss.xades.signature.XAdESService;
import java.io.File;
import java.security.KeyStore.PasswordProtection;
import java.time.Instant;
import java.util.Date;
import java.util.List;

@SuppressWarnings({"rawtypes", "unchecked"})
public class DssXml {
  static final CommonCertificateVerifier verifier = new CommonCertificateVerifier(true);

  public static void main(String[] args) throws Exception {
    var roots = new CommonTrustedCertificateSource();
    roots.addCertificate(DSSUtils.loadCertificate(new File(args[1])));
    verifier.setTrustedCertSources(roots);
    verifier.setCrlSource(new OnlineCRLSource());
    var words = List.of(args);

    switch (args[0]) {
      case "sign" -> {
        var silent = new SilentOnStatusAlert();
        verifier.setAlertOnRevokedCertificate(silent);
        verifier.setAlertOnExpiredCertificate(silent);
        verifier.setAlertOnMissingRevocationData(silent);
        verifier.setAlertOnNoRevocationAfterBestSignatureTime(silent);
        for (String path : words.subList(4, args.length)) sign(path, args[2], args[3]);
      }
      case "validate" -> {
        for (String path : words.subList(3, args.length)) {
          var report = validate(new File(path), Date.from(Instant.parse(args[2])));
          String id = report.getFirstSignatureId();
          System.out.println(report.getSignatureFormat(id).name() + " " + report.getIndication(id) + " " + report.getSubIndication(id));
        }
      }
      default -> {
        verifier.setCrlSource(new ExternalResourcesCRLSource(new FileDocument(args[2])));
        long start = 0;
        for (int pass = 0; pass < 2; pass++) {
          start = System.nanoTime();
          for (File file : new File(args[3]).listFiles()) {
            var report = validate(file, new Date());
            if (!report.isValid(report.getFirstSignatureId())) throw new IllegalStateException(file + " is not valid");
          }
        }
        System.out.println((System.nanoTime() - start) / 1e9);
      }
    }
  }

  static SimpleReport validate(File file, Date time) {
    var validator = SignedDocumentValidator.fromDocument(new FileDocument(file));
    validator.setCertificateVerifier(verifier);
    validator.setValidationTime(time);
    validator.setEnableEtsiValidationReport(false);
    return validator.validateDocument().getSimpleReport();
  }

  static void sign(String path, String keyStore, String tsa) throws Exception {
    String[] words = new File(path).getName().split("[-.]");
    String form = words[1];
    AbstractSignatureParameters parameters;
    DocumentSignatureService service;
    var container = form.endsWith("S") ? ASiCContainerType.ASiC_S : ASiCContainerType.ASiC_E;
    if (form.startsWith("cades")) {
      var own = new ASiCWithCAdESSignatureParameters();
      own.aSiC().setContainerType(container);
      parameters = own;
      service = new ASiCWithCAdESService(verifier);
    } else if (form.startsWith("xades")) {
      var own = new ASiCWithXAdESSignatureParameters();
      own.aSiC().setContainerType(container);
      parameters = own;
      service = new ASiCWithXAdESService(verifier);
    } else {
      parameters = new XAdESSignatureParameters();
      parameters.setSignaturePackaging(SignaturePackaging.valueOf(form.toUpperCase()));
      service = new XAdESService(verifier);
    }
    service.setTspSource(new OnlineTSPSource(tsa));
    parameters.setSignatureLevel(SignatureLevel.valueOf((form.startsWith("cades") ? "CAdES" : "XAdES") + "_BASELINE_" + words[2]));
    parameters.setDigestAlgorithm(DigestAlgorithm.SHA256);

    try (var token = new Pkcs12SignatureToken(keyStore, new PasswordProtection("test".toCharArray()))) {
      var key = token.getKeys().get(0);
      parameters.setSigningCertificate(key.getCertificate());
      var document = new InMemoryDocument("<Order><Sum>100</Sum></Order>".getBytes(), "order.xml");
      var value = token.sign(service.getDataToSign(document, parameters), DigestAlgorithm.SHA256, key);
      service.signDocument(document, parameters, value).save(path);
    }
  }
}
