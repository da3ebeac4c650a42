namespace BCDialer.FaultCodes;

page 71604 "BCF Area Symptoms API"
{
    PageType = API;
    Caption = 'Area Symptoms';
    APIPublisher = 'bcdialer';
    APIGroup = 'faultCodes';
    APIVersion = 'v1.0';
    EntityName = 'areaSymptom';
    EntitySetName = 'areaSymptoms';
    SourceTable = "BCF Area Symptom";
    ODataKeyFields = SystemId;
    DelayedInsert = true;
    Editable = false;
    InsertAllowed = false;
    ModifyAllowed = false;
    DeleteAllowed = false;
    Extensible = false;

    layout
    {
        area(Content)
        {
            repeater(Records)
            {
                field(id; Rec.SystemId) { Editable = false; }
                field(faultAreaCode; Rec."Fault Area Code") { }
                field(symptomCode; Rec."Symptom Code") { }
                field(serviceItemGroupCode; Rec."Service Item Group Code") { }
                field(description; Rec.Description) { }
                field(faqId; Rec."BCF FAQ Id") { }
                field(status; Rec."BCF Status") { }
                field(faqCreatedAt; Rec."BCF FAQ Created At") { }
                field(faqModifiedAt; Rec."BCF FAQ Modified At") { }
                field(lastSyncedAt; Rec."BCF Last Synced At") { }
            }
        }
    }
}
