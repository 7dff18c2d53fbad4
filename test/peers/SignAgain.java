// Signs PDFs with a stamp, as each library's own examples do: SignAgain PKCS12 JOBS
// Each line of JOBS is a tool, a file, its output, and the stamp's box on page 1: x, y, width and height
// in the page's own space, and then from the top left of the page as it is shown. Prints the jobs that fail.
import com.lowagie.text.Rectangle;
import com.lowagie.text.pdf.PdfReader;
import com.lowagie.text.pdf.PdfSignatureAppearance;
import com.lowagie.text.pdf.PdfStamper;
import eu.europa.esig.dss.enumerations.SignatureLevel;
import eu.europa.esig.dss.model.FileDocument;
import eu.europa.esig.dss.pades.PAdESSignatureParameters;
import eu.europa.esig.dss.pades.signature.PAdESService;
import eu.europa.esig.dss.spi.validation.CommonCertificateVerifier;
import eu.europa.esig.dss.token.KSPrivateKeyEntry;
import eu.europa.esig.dss.token.Pkcs12SignatureToken;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.util.Calendar;
import java.util.List;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.PDResources;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDType1Font;
import org.apache.pdfbox.pdmodel.interactive.annotation.PDAppearanceDictionary;
import org.apache.pdfbox.pdmodel.interactive.annotation.PDAppearanceStream;
import org.apache.pdfbox.pdmodel.interactive.digitalsignature.PDSignature;
import org.bouncycastle.cert.jcajce.JcaCertStore;
import org.bouncycastle.cms.CMSProcessableByteArray;
import org.bouncycastle.cms.CMSSignedDataGenerator;
import org.bouncycastle.cms.jcajce.JcaSimpleSignerInfoGeneratorBuilder;

public class SignAgain {
  static Pkcs12SignatureToken token;
  static KSPrivateKeyEntry key;

  public static void main(String[] args) throws Exception {
    token = new Pkcs12SignatureToken(args[0], new KeyStore.PasswordProtection("peer".toCharArray()));
    key = (KSPrivateKeyEntry) token.getKeys().get(0);
    for (String line : Files.readAllLines(Path.of(args[1]))) {
      String[] job = line.split("\t");
      float[] box = new float[8];
      for (int index = 0; index < box.length; index++) box[index] = Float.parseFloat(job[3 + index]);
      try {
        switch (job[0]) {
          case "PDFBox" -> withPdfBox(job[1], job[2], box);
          case "OpenPDF" -> withOpenPdf(job[1], job[2], box);
          default -> withDss(job[1], job[2], box);
        }
      } catch (Exception error) {
        Files.deleteIfExists(Path.of(job[2]));
        System.out.println(job[0] + " " + job[1] + ": " + error);
      }
    }
  }

  static void withPdfBox(String input, String output, float[] box) throws Exception {
    try (var document = PDDocument.load(new File(input)); var out = new FileOutputStream(output)) {
      var signature = new PDSignature();
      signature.setFilter(PDSignature.FILTER_ADOBE_PPKLITE);
      signature.setSubFilter(PDSignature.SUBFILTER_ADBE_PKCS7_DETACHED);
      signature.setSignDate(Calendar.getInstance());
      document.addSignature(signature, content -> cmsOf(content.readAllBytes()));

      var stamp = new PDAppearanceStream(document);
      stamp.setResources(new PDResources());
      stamp.setBBox(new PDRectangle(box[2], box[3]));
      try (var content = new PDPageContentStream(document, stamp)) {
        content.addRect(1, 1, box[2] - 2, box[3] - 2);
        content.stroke();
        content.beginText();
        content.setFont(PDType1Font.HELVETICA_BOLD, 9);
        content.newLineAtOffset(4, 10);
        content.showText("Second Signer");
        content.endText();
      }
      var fields = document.getSignatureFields();
      var widget = fields.get(fields.size() - 1).getWidgets().get(0);
      widget.setRectangle(new PDRectangle(box[0], box[1], box[2], box[3]));
      widget.setAppearance(new PDAppearanceDictionary());
      widget.getAppearance().setNormalAppearance(stamp);
      document.saveIncremental(out);
    }
  }

  static byte[] cmsOf(byte[] content) throws IOException {
    try {
      var certificate = key.getCertificate().getCertificate();
      var generator = new CMSSignedDataGenerator();
      generator.addSignerInfoGenerator(
          new JcaSimpleSignerInfoGeneratorBuilder().build("SHA256withRSA", key.getPrivateKey(), certificate));
      generator.addCertificates(new JcaCertStore(List.of(certificate)));
      return generator.generate(new CMSProcessableByteArray(content)).getEncoded();
    } catch (Exception error) {
      throw new IOException(error);
    }
  }

  static void withOpenPdf(String input, String output, float[] box) throws Exception {
    try (var out = new FileOutputStream(output)) {
      var stamper = PdfStamper.createSignature(new PdfReader(input), out, '\0', null, true);
      var appearance = stamper.getSignatureAppearance();
      Certificate[] chain = {key.getCertificate().getCertificate()};
      appearance.setCrypto(key.getPrivateKey(), chain, null, PdfSignatureAppearance.WINCER_SIGNED);
      appearance.setVisibleSignature(new Rectangle(box[0], box[1], box[0] + box[2], box[1] + box[3]), 1, "Peer");
      stamper.close();
    }
  }

  static void withDss(String input, String output, float[] box) throws Exception {
    var parameters = new PAdESSignatureParameters();
    parameters.setSignatureLevel(SignatureLevel.PAdES_BASELINE_B);
    parameters.setSigningCertificate(key.getCertificate());
    var image = parameters.getImageParameters();
    image.getTextParameters().setText("Second Signer");
    var field = image.getFieldParameters();
    field.setOriginX(box[4]);
    field.setOriginY(box[5]);
    field.setWidth(box[6]);
    field.setHeight(box[7]);
    var service = new PAdESService(new CommonCertificateVerifier(true));
    var document = new FileDocument(input);
    var value = token.sign(service.getDataToSign(document, parameters), parameters.getDigestAlgorithm(), key);
    service.signDocument(document, parameters, value).save(output);
  }
}
